package org.jamesdnsbl.core.decision;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes one line for each decision, and keeps the recent ones and the totals for the status page and metrics. */
public final class DecisionLog {
    public static final int MAX_RECENT = 5000;

    /** Decisions in further contexts are counted under {@link #OTHER_CONTEXTS}, to bound the metrics' labels. */
    public static final int MAX_COUNTED_CONTEXTS = 500;

    public static final String OTHER_CONTEXTS = "(other)";
    public static final Duration HISTORY = Duration.ofHours(24);

    private static final Logger LOG = LoggerFactory.getLogger("org.jamesdnsbl.decisions");

    /** What is counted together. */
    public record Kind(String context, String outcome, String reason) {}

    private final Clock clock;
    private final Deque<Decision> recent = new ArrayDeque<>();
    private final Set<String> countedContexts = new HashSet<>();
    private final Map<Kind, Long> totals = new HashMap<>();
    private final TreeMap<Instant, Map<String, Long>> outcomesByMinute = new TreeMap<>();

    public DecisionLog(Clock clock) {
        this.clock = clock;
    }

    public void record(Assessment assessment, Finding finding) {
        Decision decision = new Decision(
                clock.instant(), assessment.envelope(), assessment.recipient(), assessment.contextName(), finding);
        if (LOG.isInfoEnabled()) {
            LOG.info(decision.toLogLine());
        }
        remember(decision);
    }

    private synchronized void remember(Decision decision) {
        if (recent.size() == MAX_RECENT) {
            recent.removeLast();
        }
        recent.addFirst(decision);
        if (countedContexts.size() < MAX_COUNTED_CONTEXTS) {
            countedContexts.add(decision.context());
        }
        String context = countedContexts.contains(decision.context()) ? decision.context() : OTHER_CONTEXTS;
        String outcome = decision.finding().outcome().code();
        totals.merge(new Kind(context, outcome, decision.finding().reason().code()), 1L, Long::sum);
        Instant minute = decision.time().truncatedTo(ChronoUnit.MINUTES);
        outcomesByMinute.computeIfAbsent(minute, added -> new HashMap<>()).merge(outcome, 1L, Long::sum);
        while (outcomesByMinute.firstKey().isBefore(minute.minus(HISTORY))) {
            outcomesByMinute.pollFirstEntry();
        }
    }

    /** Newest first. */
    public synchronized List<Decision> recent() {
        return List.copyOf(recent);
    }

    public synchronized Map<Kind, Long> totals() {
        return Map.copyOf(totals);
    }

    /** For each minute that had decisions, oldest first, how many had each outcome. */
    public synchronized Map<Instant, Map<String, Long>> history() {
        Map<Instant, Map<String, Long>> copy = new TreeMap<>();
        outcomesByMinute
                .tailMap(clock.instant().minus(HISTORY))
                .forEach((minute, outcomes) -> copy.put(minute, Map.copyOf(outcomes)));
        return copy;
    }
}
