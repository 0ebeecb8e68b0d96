package org.jamesdnsbl.core.forward;

import java.util.ArrayList;
import java.util.List;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.support.Failures;
import org.jspecify.annotations.Nullable;

/** A destination's hosts in the order in which they are tried. A name is looked up only when mail gets as far as it. */
final class Roster {
    /** Of one domain's exchangers. */
    private static final int MAX_HOSTS_BY_MX = 10;
    /** How long a busy domain's exchangers are used before DNS is asked again. */
    private static final long MX_MILLIS = 60_000;

    private final Way way;
    private final Means means;
    private final Runnable news;
    private List<List<HostName>> ranks = List.of();
    /** For mail that finds no host at all. */
    private Result verdict = Result.LOOP;

    private long freshUntil;
    private boolean asking;

    /** @param news runs, on the loop, when a choice may have become a better one */
    Roster(Way way, Means means, Runnable news) {
        this.way = way;
        this.means = means;
        this.news = news;
        if (!way.isByMx()) {
            use(way.endpoints().stream().map(List::of).toList());
            freshUntil = Long.MAX_VALUE;
        }
    }

    private void use(List<List<Endpoint>> names) {
        ranks = names.stream()
                .map(rank -> rank.stream()
                        .map(name -> new HostName(name, way, means, news))
                        .toList())
                .toList();
    }

    /** @param passedBy the marks of hosts that are out of the question */
    Choice choose(List<String> passedBy) {
        if (freshUntil <= means.schedule().ticks()) {
            findExchangers();
            return Choice.LATER;
        }
        Walk walk = new Walk(passedBy);
        for (List<HostName> rank : ranks) {
            rank.forEach(HostName::refresh);
            if (rank.stream().anyMatch(HostName::isExpected)) {
                return Choice.LATER;
            }
            if (way.isByMx() && holdsOurselves(rank)) {
                return walk.end(Result.LOOP);
            }
            for (HostName name : rank) {
                Host host = walk.visit(name);
                if (host != null) {
                    return new Choice.Take(host);
                }
            }
        }
        return walk.end(verdict);
    }

    private boolean holdsOurselves(List<HostName> rank) {
        return rank.stream()
                .flatMap(name -> name.targets().stream())
                .anyMatch(target -> means.hosts().host(target).state() == HostState.OURSELVES);
    }

    private void findExchangers() {
        if (asking) {
            return;
        }
        asking = true;
        means.exchangers()
                .find(way.target())
                .exceptionally(failure -> MailExchangers.Found.none(Result.deferred(Failures.describe(failure))))
                .thenAcceptAsync(
                        found -> {
                            asking = false;
                            use(found.ranks());
                            verdict = found.verdict();
                            freshUntil = means.schedule().ticks()
                                    + (ranks.isEmpty() ? means.schedule().memory() : MX_MILLIS);
                            news.run();
                        },
                        means.loop());
    }

    /** Makes the next choice ask DNS for addresses again. */
    void expire() {
        ranks.forEach(rank -> rank.forEach(HostName::expire));
    }

    /** What one choice has passed over. */
    private final class Walk {
        private final List<String> passedBy;
        private final List<String> errors = new ArrayList<>();
        private long until = Long.MAX_VALUE;
        private boolean hope;
        private int hosts;

        Walk(List<String> passedBy) {
            this.passedBy = passedBy;
        }

        @Nullable
        Host visit(HostName name) {
            if (!name.isKnown()) {
                hope = true;
            } else if (name.targets().isEmpty() && !name.isAbsent()) {
                down(name.lastError(), name.nextLookUp());
            }
            for (Target target : name.targets()) {
                boolean tooMany = way.isByMx() && ++hosts > MAX_HOSTS_BY_MX;
                if (tooMany || (!passedBy.isEmpty() && passedBy.contains(target.mark()))) {
                    continue;
                }
                Host host = means.hosts().host(target);
                if (host.state().takesMail()) {
                    return host;
                } else if (host.state() == HostState.SLOW) {
                    hope = true;
                    host.watch(news);
                } else if (host.state() == HostState.DOWN) {
                    down(host.lastError(), host.nextTry());
                    host.watch(news);
                }
            }
            return null;
        }

        private void down(String error, long nextTry) {
            errors.add(error);
            until = Math.min(until, nextTry);
        }

        Choice end(Result ifNoHost) {
            if (hope) {
                return Choice.LATER;
            }
            return errors.isEmpty() && passedBy.isEmpty()
                    ? new Choice.Settle(ifNoHost)
                    : new Choice.Down(String.join("; ", errors), until);
        }
    }
}
