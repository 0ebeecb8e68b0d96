package org.jamesdnsbl.core.forward;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jamesdnsbl.core.queue.Departure;
import org.jamesdnsbl.core.queue.Entry;
import org.jamesdnsbl.core.queue.Envelope;
import org.jamesdnsbl.core.queue.Lane;
import org.jamesdnsbl.core.queue.Notice;
import org.jamesdnsbl.core.queue.Submission.Recipient;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.LogLine;
import org.jamesdnsbl.core.support.UserException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides what becomes of each recipient of a claimed entry, logs it, and stores all of it in one commit. Successors are
 * routed on the loop as they are handed to the store, so a change of routes comes either before that, or with a sweep
 * after it.
 */
final class Settlement {
    private static final Logger LOG = LoggerFactory.getLogger(Settlement.class);

    private final Router router;
    private final Schedule schedule;
    private final Notices notices;
    private final InFlight inFlight;
    private final Surroundings around;

    /** What one entry turns into. */
    private record Sequel(
            Lane lane, Entry entry, List<Envelope> successors, List<Notice> bounces, List<Departure> departures) {
        Sequel(Lane lane, Entry entry, List<Envelope> successors) {
            this(lane, entry, new ArrayList<>(successors), new ArrayList<>(), new ArrayList<>());
        }

        CompletableFuture<Void> store() {
            logHeld(successors);
            bounces.forEach(bounce -> logHeld(bounce.envelopes()));
            return lane.replace(entry, successors, bounces, departures);
        }
    }

    Settlement(Router router, Schedule schedule, Notices notices, InFlight inFlight, Surroundings around) {
        this.router = router;
        this.schedule = schedule;
        this.notices = notices;
        this.inFlight = inFlight;
        this.around = around;
    }

    /** Puts the entry, untried, where the routes in force want it. */
    CompletableFuture<Void> reroute(Lane lane, Entry entry) {
        return moveAs(lane, entry, entry.envelope());
    }

    /** Held mail whose route has returned goes on with a new lifetime, as if the operator had released it. */
    CompletableFuture<Void> resume(Lane lane, Entry entry) {
        Envelope held = entry.envelope();
        log(held, "released", "its relay route has returned");
        return moveAs(
                lane,
                entry,
                Envelope.fresh(held.id(), held.sender(), held.recipients(), schedule.now())
                        .in("", true));
    }

    /** Leaves the entry in its place during an outage. It is written only if the reason is new to it. */
    void putBack(Lane lane, Entry entry, String why) {
        Envelope old = entry.envelope();
        if (old.note().equals(why) && router.fits(old)) {
            lane.release(entry);
        } else {
            moveAs(
                    lane,
                    entry,
                    new Envelope(
                            old.lane(),
                            old.id(),
                            old.sender(),
                            old.recipients(),
                            old.arrived(),
                            old.due(),
                            old.tries(),
                            old.routed(),
                            why,
                            "",
                            old.customer()));
        }
    }

    private CompletableFuture<Void> moveAs(Lane lane, Entry entry, Envelope envelope) {
        return tracked(new Sequel(lane, entry, router.place(envelope)).store());
    }

    CompletableFuture<Void> settleAll(Lane lane, Entry entry, Result result) {
        return settleAll(lane, entry, result, Onward.NOWHERE);
    }

    CompletableFuture<Void> settleAll(Lane lane, Entry entry, Result result, Onward onward) {
        return settle(
                lane, entry, Collections.nCopies(entry.envelope().recipients().size(), result), onward);
    }

    /**
     * @param results one for each recipient, in order
     */
    CompletableFuture<Void> settle(Lane lane, Entry entry, List<Result> results, Onward onward) {
        Map<Result, Envelope> parts = byResult(entry.envelope(), results, onward.hasHost());
        Map<Result, Envelope> failed = new LinkedHashMap<>(parts);
        failed.keySet().removeIf(result -> result.fate() != Result.Fate.FAILED);
        if (failed.isEmpty()) {
            return tracked(sequel(lane, entry, parts, onward).store());
        }
        Optional<String> bar = router.barsBounce(entry.envelope().sender());
        CompletableFuture<Notices.Letter> report = bar.isPresent()
                ? CompletableFuture.failedFuture(new UserException(bar.get()))
                : CompletableFuture.supplyAsync(() -> notices.bounce(entry, failed), around.disk());
        return tracked(report.handleAsync(
                        (letter, obstacle) -> {
                            Sequel sequel = sequel(lane, entry, parts, onward);
                            if (obstacle == null) {
                                bounce(sequel, failed, letter);
                            } else {
                                hold(
                                        sequel,
                                        failed,
                                        bar.orElseGet(
                                                () -> "no bounce could be written: " + Failures.describe(obstacle)));
                            }
                            return sequel.store();
                        },
                        around.loop())
                .thenCompose(Function.identity()));
    }

    private Map<Result, Envelope> byResult(Envelope envelope, List<Result> results, boolean hasOtherHost) {
        Map<Result, List<Recipient>> recipients = new LinkedHashMap<>();
        for (int i = 0; i < results.size(); i++) {
            Result result = results.get(i);
            if (result.fate() == Result.Fate.ELSEWHERE && !hasOtherHost) {
                result = result.as(Result.Fate.DEFERRED);
            }
            if (result.fate() == Result.Fate.DEFERRED && schedule.hasExpired(envelope)) {
                result = result.expired();
            }
            recipients
                    .computeIfAbsent(result, key -> new ArrayList<>())
                    .add(envelope.recipients().get(i));
        }
        Map<Result, Envelope> parts = new LinkedHashMap<>();
        recipients.forEach((result, some) -> parts.put(result, envelope.to(some)));
        return parts;
    }

    /** For all but the recipients that have failed. */
    private Sequel sequel(Lane lane, Entry entry, Map<Result, Envelope> parts, Onward onward) {
        Sequel sequel = new Sequel(lane, entry, List.of());
        parts.forEach((result, part) -> {
            String why = result.toString();
            // Due as before, so that it keeps its place ahead of the backlog.
            long atOnce = Math.min(part.due(), schedule.now());
            long later = Math.min(Math.min(schedule.nextTry(part), schedule.expiry(part)), onward.latestTry());
            sequel.successors()
                    .addAll(
                            switch (result.fate()) {
                                case AGAIN -> defer(part, why, atOnce, "");
                                case ELSEWHERE -> defer(part, why, atOnce, onward.passedBy());
                                case DEFERRED -> defer(part, why, later, "");
                                case HELD -> router.hold(part, why);
                                case DELIVERED, FAILED -> List.of();
                            });
            if (result.fate() == Result.Fate.DELIVERED) {
                log(part, "delivered", why);
                sequel.departures().add(Departure.delivered(part.addresses(), why));
            }
        });
        return sequel;
    }

    private List<Envelope> defer(Envelope part, String why, long until, String passedBy) {
        log(part, "deferred", why);
        return router.place(part.deferred(until, why).with(until, passedBy));
    }

    private void bounce(Sequel sequel, Map<Result, Envelope> failed, Notices.Letter report) {
        sequel.bounces().add(notices.post(report));
        failed.forEach((result, part) -> {
            String why = result + " (the bounce is " + report.id() + ")";
            log(part, "bounced", why);
            sequel.departures().add(Departure.bounced(part.addresses(), why));
        });
    }

    private void hold(Sequel sequel, Map<Result, Envelope> failed, String obstacle) {
        failed.forEach((result, part) -> sequel.successors().addAll(router.hold(part, result + " (" + obstacle + ")")));
    }

    private CompletableFuture<Void> tracked(CompletableFuture<Void> commit) {
        inFlight.add(commit);
        return commit;
    }

    static void logHeld(List<Envelope> envelopes) {
        for (Envelope envelope : envelopes) {
            if (envelope.lane().equals(Lane.HELD)) {
                log(envelope, "held", envelope.note());
            }
        }
    }

    private static void log(Envelope envelope, String outcome, String detail) {
        for (Recipient recipient : envelope.recipients()) {
            LogLine line = new LogLine("")
                    .field("id", envelope.id())
                    .field("from", "<" + envelope.sender().text() + ">")
                    .field("to", "<" + recipient.address().text() + ">")
                    .field("outcome", outcome)
                    .field("detail", detail);
            LOG.info("{}", line.toString().stripLeading());
        }
    }
}
