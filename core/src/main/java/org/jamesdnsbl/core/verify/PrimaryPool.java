package org.jamesdnsbl.core.verify;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.settings.Setting;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.smtp.Deadline;
import org.jamesdnsbl.core.smtp.SmtpClient;
import org.jamesdnsbl.core.support.Failures;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The connections to one primary and the probes that wait for one. Both are few, so that a dictionary attack on us is
 * not one on the customer. All state belongs to the one thread of {@code loop}.
 */
final class PrimaryPool {
    static final int MAX_CONNECTIONS = 8;
    static final int MAX_WAITING = 1000;

    private static final Logger LOG = LoggerFactory.getLogger(PrimaryPool.class);
    private static final Duration MAX_IDLE = Duration.ofSeconds(30);
    private static final Outcome TOO_BUSY = Outcome.noAnswer("has too many probes waiting");

    private record Probe(Address sender, Address recipient, CompletableFuture<Outcome> outcome) {}

    private record Idle(ProbeSession session, ScheduledFuture<?> farewell) {}

    private final Endpoint host;
    private final SmtpClient client;
    private final Duration timeout;
    private final Duration rest;
    private final Clock clock;
    private final ScheduledExecutorService loop;
    private final Deque<Probe> waiting = new ArrayDeque<>();
    private final Deque<Idle> idle = new ArrayDeque<>();
    private int busy;
    private Instant restUntil = Instant.MIN;
    private @Nullable Outcome trouble;

    PrimaryPool(Endpoint host, SmtpClient client, Settings settings, Clock clock, ScheduledExecutorService loop) {
        this.host = host;
        this.client = client;
        this.timeout = settings.get(Setting.VERIFY_TIMEOUT);
        this.rest = settings.get(Setting.QUEUE_RETRY);
        this.clock = clock;
        this.loop = loop;
    }

    /** Completes within the time-out, and never fails. */
    CompletableFuture<Outcome> offer(Address sender, Address recipient) {
        Probe probe = new Probe(sender, recipient, new CompletableFuture<>());
        loop.execute(() -> admit(probe));
        return probe.outcome();
    }

    private void admit(Probe probe) {
        if (trouble != null && clock.instant().isBefore(restUntil)) {
            probe.outcome().complete(trouble);
        } else if (busy < MAX_CONNECTIONS) {
            start(probe);
        } else if (waiting.size() < MAX_WAITING) {
            enqueue(probe);
        } else {
            probe.outcome().complete(TOO_BUSY);
        }
    }

    /** A probe that has spent half its time in the queue would hardly be answered in the other half. */
    private void enqueue(Probe probe) {
        waiting.add(probe);
        ScheduledFuture<?> giveUp = after(timeout.dividedBy(2), () -> {
            if (waiting.remove(probe)) {
                probe.outcome().complete(TOO_BUSY);
            }
        });
        probe.outcome()
                .completeOnTimeout(TOO_BUSY, timeout.toMillis(), TimeUnit.MILLISECONDS)
                .thenRun(() -> giveUp.cancel(false));
    }

    /** The primary gets the whole time-out even if the probe has queued: our queue is not its fault. */
    private void start(Probe probe) {
        busy++;
        Deadline deadline = Deadline.after(timeout);
        Idle reusable = idle.pollLast();
        if (reusable == null) {
            connect(probe, deadline);
        } else {
            reusable.farewell().cancel(false);
            converse(reusable.session(), true, probe, deadline);
        }
    }

    private void connect(Probe probe, Deadline deadline) {
        client.connect(host, deadline.remaining())
                .whenCompleteAsync(
                        (connection, failure) -> {
                            if (failure == null) {
                                converse(new ProbeSession(connection), false, probe, deadline);
                            } else {
                                leaveAlone(probe, failure);
                            }
                        },
                        loop);
    }

    private void converse(ProbeSession session, boolean reused, Probe probe, Deadline deadline) {
        session.offer(probe.sender(), probe.recipient(), deadline)
                .whenCompleteAsync(
                        (outcome, failure) -> {
                            if (failure == null) {
                                answered(session, probe, outcome);
                                return;
                            }
                            session.quit();
                            if (reused && !deadline.hasPassed()) {
                                connect(probe, deadline);
                            } else {
                                leaveAlone(probe, failure);
                            }
                        },
                        loop);
    }

    private void answered(ProbeSession session, Probe probe, Outcome outcome) {
        busy--;
        if (trouble != null && !clock.instant().isBefore(restUntil)) {
            LOG.info("verify: {} answers again", host);
            trouble = null;
        }
        if (session.isReusable()) {
            idle.add(new Idle(session, after(MAX_IDLE, () -> {
                idle.removeIf(entry -> entry.session() == session);
                session.quit();
            })));
        } else {
            session.quit();
        }
        Probe next = waiting.poll();
        if (next != null) {
            start(next);
        }
        probe.outcome().complete(outcome);
    }

    private void leaveAlone(Probe probe, Throwable failure) {
        busy--;
        Outcome noAnswer = Outcome.noAnswer("cannot be asked: " + Failures.describe(failure));
        if (trouble == null) {
            LOG.warn("verify: {} {}; its recipients are judged from memory", host, noAnswer.detail());
        }
        trouble = noAnswer;
        restUntil = clock.instant().plus(rest);
        probe.outcome().complete(noAnswer);
        for (Probe next = waiting.poll(); next != null; next = waiting.poll()) {
            next.outcome().complete(noAnswer);
        }
    }

    private ScheduledFuture<?> after(Duration delay, Runnable task) {
        return loop.schedule(task, delay.toMillis(), TimeUnit.MILLISECONDS);
    }
}
