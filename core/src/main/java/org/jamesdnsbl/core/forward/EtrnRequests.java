package org.jamesdnsbl.core.forward;

import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jamesdnsbl.core.context.Route;

/**
 * Gathers ETRN commands, which any stranger may send. The first for a lane is acted on at once. While more keep coming,
 * the gap between two tries doubles from a second up to the first pause, so a flood costs no more than an outage does.
 */
final class EtrnRequests {
    private static final long FIRST_GAP = 1000;
    private static final long LONGEST_GAP = 30_000;

    private static final class Gap {
        long length;
        long end;
        boolean asked;
    }

    private final Schedule schedule;
    private final Map<Way, Gap> gaps = new HashMap<>();
    /** By identity, so that a request costs the same however many routes it covers: the policy keeps these sets. */
    private Set<Set<Route>> groups = Sets.newIdentityHashSet();

    private Set<Route> singles = Sets.newIdentityHashSet();

    EtrnRequests(Schedule schedule) {
        this.schedule = schedule;
    }

    /** On any thread. */
    synchronized void add(Set<Route> routes) {
        if (routes.size() > 1) {
            groups.add(routes);
        } else {
            singles.addAll(routes);
        }
    }

    private Set<Route> takeAsked() {
        Set<Set<Route>> askedGroups;
        Set<Route> asked;
        synchronized (this) {
            askedGroups = groups;
            asked = singles;
            groups = Sets.newIdentityHashSet();
            singles = Sets.newIdentityHashSet();
        }
        askedGroups.forEach(asked::addAll);
        return asked;
    }

    /** On the loop: the ways to try now. */
    List<Way> due() {
        long now = schedule.ticks();
        gaps.values().removeIf(gap -> !gap.asked && gap.end + gap.length <= now);
        takeAsked().forEach(route -> gaps.computeIfAbsent(Way.relay(route), first -> new Gap()).asked = true);
        List<Way> due = new ArrayList<>();
        gaps.forEach((way, gap) -> {
            if (gap.asked && gap.end <= now) {
                gap.asked = false;
                gap.length =
                        Math.max(FIRST_GAP, Math.min(2 * gap.length, Math.min(LONGEST_GAP, schedule.firstPause())));
                gap.end = now + gap.length;
                due.add(way);
            }
        });
        return due;
    }
}
