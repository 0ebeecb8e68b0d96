package org.jamesdnsbl.core.verify;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.time.Clock;
import java.time.Duration;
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
import org.jamesdnsbl.core.support.FairQueue;
import org.jamesdnsbl.core.tls.TlsRule;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The connections to one primary and the probes that wait for one. Both are few, so that a dictionary attack on us is
 * not one on the customer. Customers on one primary take turns. All state belongs to the one thread of {@code loop}.
 */
final class PrimaryPool {
    static final int MAX_CONNECTIONS = 8;

    /** For customers that have no probe under way, when another's slow recipients hold all the connections. */
    static final int SPARE_CONNECTIONS = 4;

    static final int MAX_WAITING = 1000;

    private static final Logger LOG = LoggerFactory.getLogger(PrimaryPool.class);
    private static final Duration MAX_IDLE = Duration.ofSeconds(30);
    private static final ProbeResult TOO_BUSY = ProbeResult.noAnswer("has too many probes waiting");

    private record Probe(String share, Address sender, Address recipient, CompletableFuture<ProbeResult> outcome) {}

    private record Idle(ProbeSession session, ScheduledFuture<?> farewell) {}

    /** Why the host is left alone, and for how long. */
    private record Trouble(ProbeResult result, Lapse rest) {}

    private final Endpoint host;
    private final TlsRule tls;
    private final SmtpClient client;
    private final Duration timeout;
    private final Duration rest;
    private final Clock clock;
    private final ScheduledExecutorService loop;
    private final FairQueue<Probe> waiting = new FairQueue<>(MAX_WAITING);
    private final Deque<Idle> idle = new ArrayDeque<>();
    private final Multiset<String> busy = HashMultiset.create();
    private @Nullable Trouble trouble;

    PrimaryPool(
            Endpoint host,
            TlsRule tls,
            SmtpClient client,
            Settings settings,
            Clock clock,
            ScheduledExecutorService loop) {
        this.host = host;
        this.tls = tls;
        this.client = client;
        this.timeout = settings.get(Setting.VERIFY_TIMEOUT);
        this.rest = settings.get(Setting.QUEUE_RETRY);
        this.clock = clock;
        this.loop = loop;
    }

    /** Completes within the time-out, and never fails. */
    CompletableFuture<ProbeResult> offer(String share, Address sender, Address recipient) {
        Probe probe = new Probe(share, sender, recipient, new CompletableFuture<>());
        loop.execute(() -> admit(probe));
        return probe.outcome();
    }

    private void admit(Probe probe) {
        if (trouble != null && !trouble.rest().isOver(clock)) {
            probe.outcome().complete(trouble.result());
        } else if (hasRoomFor(probe.share())) {
            start(probe);
        } else {
            enqueue(probe);
        }
    }

    private boolean hasRoomFor(String share) {
        return busy.size() < MAX_CONNECTIONS + (busy.contains(share) ? 0 : SPARE_CONNECTIONS);
    }

    /** A probe that has spent half its time in the queue would hardly be answered in the other half. */
    private void enqueue(Probe probe) {
        Probe surplus = waiting.add(probe.share(), probe);
        if (surplus != null) {
            surplus.outcome().complete(TOO_BUSY);
        }
        ScheduledFuture<?> giveUp = after(timeout.dividedBy(2), () -> {
            if (waiting.remove(probe.share(), probe)) {
                probe.outcome().complete(TOO_BUSY);
            }
        });
        probe.outcome()
                .completeOnTimeout(TOO_BUSY, timeout.toMillis(), TimeUnit.MILLISECONDS)
                .thenRun(() -> giveUp.cancel(false));
    }

    /** The primary gets the whole time-out even if the probe has queued: our queue is not its fault. */
    private void start(Probe probe) {
        busy.add(probe.share());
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
        client.connect(host, tls, deadline.remaining())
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

    private void answered(ProbeSession session, Probe probe, ProbeResult outcome) {
        busy.remove(probe.share());
        if (trouble != null && trouble.rest().isOver(clock)) {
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
        Probe next = waiting.poll(this::hasRoomFor);
        if (next != null) {
            start(next);
        }
        probe.outcome().complete(outcome);
    }

    private void leaveAlone(Probe probe, Throwable failure) {
        busy.remove(probe.share());
        ProbeResult noAnswer = ProbeResult.noAnswer("cannot be asked: " + Failures.describe(failure));
        if (trouble == null) {
            LOG.warn("verify: {} {}; its recipients are judged from memory", host, noAnswer.detail());
        }
        trouble = new Trouble(noAnswer, Lapse.after(rest, clock));
        probe.outcome().complete(noAnswer);
        for (Probe next = waiting.poll(); next != null; next = waiting.poll()) {
            next.outcome().complete(noAnswer);
        }
    }

    private ScheduledFuture<?> after(Duration delay, Runnable task) {
        return loop.schedule(task, delay.toMillis(), TimeUnit.MILLISECONDS);
    }
}
