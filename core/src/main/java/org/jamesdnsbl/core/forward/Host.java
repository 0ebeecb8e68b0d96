package org.jamesdnsbl.core.forward;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.smtp.SmtpClient;
import org.jamesdnsbl.core.smtp.SmtpConnection;
import org.jamesdnsbl.core.support.Failures;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One server that we deliver to: its retry clock and its connections. Used on the dispatcher's thread alone. */
final class Host {
    private static final Logger LOG = LoggerFactory.getLogger(Host.class);
    private static final int MAX_CONNECTIONS = 20;
    private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(60);
    /** A host that has not greeted by now counts as down, so that the next is tried. It may still answer. */
    private static final long STALL_MILLIS = 5000;

    private static final long IDLE_MILLIS = 2000;
    /** One message that makes a host hang up is that message's fault; this many in a row are the host's. */
    private static final int MAX_BROKEN_MESSAGES = 3;

    private final Endpoint endpoint;
    private final SmtpClient client;
    private final Schedule schedule;
    private final Executor dispatcher;
    private final Set<Session> sessions = new HashSet<>();
    private final Deque<Session> idle = new ArrayDeque<>();
    private final Set<Runnable> waiters = new LinkedHashSet<>();
    private final Set<String> brokenMessages = new HashSet<>();
    private int connecting;
    private int allowed = MAX_CONNECTIONS;
    private long attempts;
    /** The number of the attempt that decides whether a host with no connection is up, or 0. */
    private long probe;

    private long probeStarted;
    private boolean silent;
    private int failures;
    private long nextTry;
    private String lastError = "";

    Host(Endpoint endpoint, SmtpClient client, Schedule schedule, Executor dispatcher) {
        this.endpoint = endpoint;
        this.client = client;
        this.schedule = schedule;
        this.dispatcher = dispatcher;
    }

    Endpoint endpoint() {
        return endpoint;
    }

    boolean isDown() {
        return nextTry > schedule.now();
    }

    long nextTry() {
        return nextTry;
    }

    String lastError() {
        return endpoint + ": " + lastError;
    }

    void tryNow() {
        nextTry = 0;
    }

    /** Whether its last try ended in silence, so that mail with another host should not wait for the next. */
    boolean wasSilent() {
        return silent;
    }

    /**
     * An idle connection. If there is none, one more is opened as far as the limits allow, and the waiter runs when
     * there is news.
     *
     * @param wanted how many messages are ready to go
     */
    Optional<Session> take(int wanted, Runnable waiter) {
        while (!idle.isEmpty()) {
            Session session = idle.pop();
            if (session.connection.isOpen()) {
                return Optional.of(session);
            }
            sessions.remove(session);
            if (!session.used && sessions.isEmpty()) {
                fail("hung up right after its greeting");
                dispatcher.execute(waiter);
                return Optional.empty();
            }
        }
        waiters.add(waiter);
        if (sessions.isEmpty()) {
            allowed = MAX_CONNECTIONS;
            if (probe == 0 && connecting < allowed) {
                probeStarted = schedule.now();
                probe = connect();
            }
        } else {
            while (connecting < Math.min(wanted, sessions.size()) && sessions.size() + connecting < allowed) {
                connect();
            }
        }
        return Optional.empty();
    }

    /** Returns the attempt's number. */
    private long connect() {
        connecting++;
        long attempt = ++attempts;
        client.connect(endpoint, CONNECT_TIMEOUT)
                .whenCompleteAsync((connection, failure) -> connected(attempt, connection, failure), dispatcher);
        return attempt;
    }

    private void connected(long attempt, SmtpConnection connection, @Nullable Throwable failure) {
        connecting--;
        boolean decides = attempt == probe;
        if (decides) {
            probe = 0;
        }
        if (failure == null) {
            silent = false;
            if (sessions.isEmpty() && brokenMessages.isEmpty()) {
                nextTry = 0;
            }
            Session session = new Session(this, connection);
            sessions.add(session);
            giveBack(session);
        } else if (!sessions.isEmpty()) {
            // It works, but wants no more connections from us.
            allowed = sessions.size();
        } else if (decides) {
            silent = false;
            fail(Failures.describe(failure));
        } else {
            wakeWaiters();
        }
    }

    /** The host has answered for every recipient, whatever it said. */
    void answered() {
        if (failures > 0) {
            LOG.info("{} is back", endpoint);
        }
        failures = 0;
        nextTry = 0;
        brokenMessages.clear();
    }

    void giveBack(Session session) {
        if (session.connection.isOpen()) {
            session.idleSince = schedule.now();
            idle.push(session);
        } else {
            sessions.remove(session);
        }
        wakeWaiters();
    }

    /** @param hasStandIn whether the mail has another host to go to, which makes it cheap to blame this one wrongly */
    void broke(String messageId, String why, boolean hasStandIn) {
        if (brokenMessages.size() < MAX_BROKEN_MESSAGES) {
            brokenMessages.add(messageId);
        }
        if (!isDown() && (hasStandIn || brokenMessages.size() == MAX_BROKEN_MESSAGES)) {
            fail(why);
        }
    }

    private void fail(String why) {
        lastError = why;
        nextTry = schedule.nextTry(failures++);
        LOG.warn("{} is down: {}; its mail waits, next try at {}", endpoint, why, Instant.ofEpochMilli(nextTry));
        dispatcher.execute(this::wakeWaiters);
    }

    /** Whoever gets a connection goes to the back, so one customer's backlog cannot starve another's mail. */
    private void wakeWaiters() {
        List<Runnable> line = List.copyOf(waiters);
        for (Runnable waiter : line) {
            waiters.remove(waiter);
            waiter.run();
            if (idle.isEmpty() && !sessions.isEmpty() && !isDown()) {
                return;
            }
        }
    }

    void tick() {
        long now = schedule.now();
        if (probe != 0 && now - probeStarted >= STALL_MILLIS) {
            probe = 0;
            if (sessions.isEmpty()) {
                silent = true;
                fail("no greeting within " + STALL_MILLIS / 1000 + " seconds");
            }
        }
        while (!idle.isEmpty() && now - idle.getLast().idleSince >= IDLE_MILLIS) {
            Session session = idle.removeLast();
            sessions.remove(session);
            session.connection.quit();
        }
    }

    /** Whether nothing would be lost by forgetting this host. */
    boolean isUnused() {
        return sessions.isEmpty() && connecting == 0 && schedule.now() - nextTry > schedule.longestPause();
    }

    void close() {
        idle.forEach(session -> session.connection.quit());
        idle.forEach(sessions::remove);
        idle.clear();
        sessions.forEach(session -> session.connection.close());
    }
}
