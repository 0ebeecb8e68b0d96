package org.jamesdnsbl.core.greylist;

import com.google.common.primitives.Longs;
import java.time.Duration;
import java.util.Collections;
import java.util.Map;
import java.util.StringJoiner;
import java.util.StringTokenizer;
import java.util.TreeMap;
import org.jamesdnsbl.core.greylist.GreylistVerdict.Status;

/**
 * All that is known of one origin. Times are milliseconds since 1970.
 *
 * @param expires from then on the origin is a stranger again
 * @param waiting the time of each pair's first try; empty if the origin is cleared
 */
record Standing(long expires, Map<String, Long> waiting) {
    static final Standing STRANGER = new Standing(0, Map.of());

    /** One pair that returns clears all the others, so more would add little. */
    static final int MAX_PAIRS = 32;

    private static final long HOUR = Duration.ofHours(1).toMillis();
    private static final long DAY = Duration.ofDays(1).toMillis();
    private static final long TIME_TO_RETURN = 2 * DAY;
    private static final long CLEARED_FOR = 35 * DAY;

    /** The verdict on a try, and the standing after it. */
    record Turn(GreylistVerdict verdict, Standing next) {}

    boolean isCleared() {
        return expires > 0 && waiting.isEmpty();
    }

    Turn after(String pair, long now, long delay) {
        Standing cleared = new Standing(now + CLEARED_FOR, Map.of());
        if (isCleared() && now < expires) {
            // Renewed once a day, so that a regular sender costs no write.
            return new Turn(GreylistVerdict.of(Status.CLEARED), cleared.expires - expires >= DAY ? cleared : this);
        }
        long lifetime = Math.max(TIME_TO_RETURN, delay + DAY);
        Map<String, Long> pairs = new TreeMap<>(waiting);
        pairs.values().removeIf(first -> now - first >= lifetime);
        // A clock that was set back must not lengthen the wait.
        pairs.replaceAll((other, first) -> Math.min(first, now));
        Long first = pairs.get(pair);
        if (first != null && now - first >= delay) {
            return new Turn(GreylistVerdict.of(Status.RETURNED), cleared);
        }
        if (first == null && makeRoom(pairs, now - delay - HOUR)) {
            pairs.put(pair, now);
        }
        GreylistVerdict verdict = first == null
                ? new GreylistVerdict(Status.NEW, Duration.ofMillis(delay))
                : new GreylistVerdict(Status.EARLY, Duration.ofMillis(first + delay - now));
        return new Turn(verdict, new Standing(Collections.max(pairs.values()) + lifetime, pairs));
    }

    /** Only a pair that has had its chance gives way, or a sender of many messages would push out its own for ever. */
    private static boolean makeRoom(Map<String, Long> pairs, long overdue) {
        if (pairs.size() >= MAX_PAIRS && Collections.min(pairs.values()) <= overdue) {
            pairs.values().remove(Collections.min(pairs.values()));
        }
        return pairs.size() < MAX_PAIRS;
    }

    /** What two stores know together: a clearance beats waiting, and the earlier first try counts. */
    Standing merge(Standing other, long now) {
        if (other.expires <= now || expires <= now) {
            return expires <= now ? other : this;
        } else if (isCleared() || other.isCleared()) {
            return !other.isCleared() || (isCleared() && expires >= other.expires) ? this : other;
        }
        Map<String, Long> pairs = new TreeMap<>(waiting);
        other.waiting.forEach((pair, first) -> {
            if (pairs.size() < MAX_PAIRS || pairs.containsKey(pair)) {
                pairs.merge(pair, first, (ours, theirs) -> earliestLive(ours, theirs, now));
            }
        });
        return new Standing(Math.max(expires, other.expires), pairs);
    }

    private static long earliestLive(long one, long other, long now) {
        long earlier = Math.min(one, other);
        return now - earlier < TIME_TO_RETURN ? earlier : Math.max(one, other);
    }

    /** As it is stored: {@code EXPIRES}, then {@code PAIR FIRST_TRY} for each pair. Empty for a stranger. */
    String text() {
        StringJoiner text = new StringJoiner(" ").add(expires == 0 ? "" : Long.toString(expires));
        waiting.forEach((pair, first) -> text.add(pair).add(Long.toString(first)));
        return text.toString();
    }

    /** A value that cannot be read is a stranger's, and the next try replaces it. */
    static Standing parse(String text) {
        StringTokenizer words = new StringTokenizer(text);
        Long expires = words.countTokens() % 2 == 1 ? Longs.tryParse(words.nextToken()) : null;
        Map<String, Long> waiting = new TreeMap<>();
        while (expires != null && words.hasMoreTokens()) {
            String pair = words.nextToken();
            Long first = Longs.tryParse(words.nextToken());
            if (first == null) {
                return STRANGER;
            }
            waiting.put(pair, first);
        }
        return expires == null ? STRANGER : new Standing(expires, waiting);
    }
}
