package org.jamesdnsbl.core.forward;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.queue.Entry;
import org.jamesdnsbl.core.queue.Envelope;
import org.jamesdnsbl.core.queue.Lane;
import org.jamesdnsbl.core.queue.Notice;
import org.jamesdnsbl.core.queue.Submission.Recipient;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.Printable;
import org.jamesdnsbl.core.support.Threads;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides what becomes of each recipient after a try, logs it, and stores all of it in one commit. */
final class Settlement implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Settlement.class);

    private final Router router;
    private final Routing routing;
    private final Schedule schedule;
    private final Notices notices;
    /** A bounce quotes the message, which means reading the disk. Claims bound what waits here. */
    private final ExecutorService bouncer = Threads.pool("bounce", 1, Integer.MAX_VALUE);

    Settlement(Router router, Routing routing, Schedule schedule, Notices notices) {
        this.router = router;
        this.routing = routing;
        this.schedule = schedule;
        this.notices = notices;
    }

    boolean fits(Entry entry) {
        return router.fits(entry.envelope());
    }

    /** Puts the entry, untried, where the routes in force want it. */
    CompletableFuture<Void> reroute(Lane lane, Entry entry) {
        return replace(lane, entry, router.place(entry.envelope()), List.of());
    }

    /** Makes the entry due at once, for the lane's next host. */
    CompletableFuture<Void> failOver(Lane lane, Entry entry, Result result) {
        Envelope envelope = entry.envelope();
        if (schedule.hasExpired(envelope)) {
            return settleAll(lane, entry, result);
        }
        log(envelope, "deferred", result.toString());
        return replace(lane, entry, router.place(envelope.deferred(schedule.now(), result.toString())), List.of());
    }

    CompletableFuture<Void> settleAll(Lane lane, Entry entry, Result result) {
        return settle(
                lane, entry, Collections.nCopies(entry.envelope().recipients().size(), result));
    }

    /** @param results one for each recipient, in order */
    CompletableFuture<Void> settle(Lane lane, Entry entry, List<Result> results) {
        Envelope envelope = entry.envelope();
        Map<Result, List<Recipient>> byResult = new LinkedHashMap<>();
        for (int i = 0; i < results.size(); i++) {
            Result result = results.get(i);
            boolean expired = result.fate() == Result.Fate.DEFERRED && schedule.hasExpired(envelope);
            byResult.computeIfAbsent(expired ? result.expired() : result, key -> new ArrayList<>())
                    .add(envelope.recipients().get(i));
        }
        List<Envelope> successors = new ArrayList<>();
        Map<Result, Envelope> failed = new LinkedHashMap<>();
        byResult.forEach((result, recipients) -> {
            Envelope part = envelope.to(recipients);
            switch (result.fate()) {
                case DELIVERED -> log(part, "delivered", result.toString());
                case DEFERRED -> successors.addAll(defer(part, result));
                case HELD -> successors.addAll(router.hold(part, result.toString()));
                case FAILED -> failed.put(result, part);
            }
        });
        if (failed.isEmpty()) {
            return replace(lane, entry, successors, List.of());
        }
        return CompletableFuture.supplyAsync(() -> bounceOrHold(entry, failed, successors), bouncer)
                .thenCompose(bounces -> replace(lane, entry, successors, bounces));
    }

    private List<Envelope> defer(Envelope part, Result result) {
        log(part, "deferred", result.toString());
        long until = Math.min(schedule.nextTry(part.tries()), schedule.expiry(part));
        return router.place(part.deferred(until, result.toString()));
    }

    private List<Notice> bounceOrHold(Entry entry, Map<Result, Envelope> failed, List<Envelope> successors) {
        Address sender = entry.envelope().sender();
        String obstacle;
        if (sender.isNull()) {
            obstacle = "a bounce is never bounced";
        } else if (!routing.acceptsBounce(sender)) {
            obstacle = "the configuration allows no bounce to this sender";
        } else {
            try {
                Notice bounce = notices.bounce(entry, failed);
                String id = bounce.envelopes().get(0).id();
                failed.forEach((result, part) -> log(part, "bounced", result + " (the bounce is " + id + ")"));
                return List.of(bounce);
            } catch (IOException e) {
                obstacle = "no bounce could be written: " + Failures.describe(e);
            }
        }
        for (Map.Entry<Result, Envelope> failure : failed.entrySet()) {
            successors.addAll(router.hold(failure.getValue(), failure.getKey() + " (" + obstacle + ")"));
        }
        return List.of();
    }

    private CompletableFuture<Void> replace(Lane lane, Entry entry, List<Envelope> successors, List<Notice> bounces) {
        logHeld(successors);
        bounces.forEach(bounce -> logHeld(bounce.envelopes()));
        return lane.replace(entry, successors, bounces);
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
            LOG.info(
                    "id={} from=<{}> to=<{}> outcome={} detail=\"{}\"",
                    Printable.line(envelope.id()),
                    Printable.line(envelope.sender().text()),
                    Printable.line(recipient.address().text()),
                    outcome,
                    Printable.line(detail).replace('"', '\''));
        }
    }

    @Override
    public void close() {
        bouncer.shutdown();
    }
}
