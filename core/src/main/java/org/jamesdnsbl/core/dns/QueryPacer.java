package org.jamesdnsbl.core.dns;

import io.netty.channel.EventLoop;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;

/**
 * Spreads out queries that come by the thousand, since a burst overflows the resolver's socket and takes other clients'
 * queries with it. An answer frees its place at once, so only slow names are slowed. Touched on the loop only.
 */
final class QueryPacer {
    /** A socket's default buffer holds about 250 queries. */
    static final int WINDOW = 64;

    private static final long WINDOW_MILLIS = 10;

    private record Waiting(DnsQuery query, long deadline) {}

    private final EventLoop loop;
    private final Deque<Waiting> waiting = new ArrayDeque<>();
    private int open = WINDOW;
    private long window;
    private boolean ticking;

    QueryPacer(EventLoop loop) {
        this.loop = loop;
    }

    void add(DnsQuery query, long timeoutNanos) {
        waiting.push(new Waiting(query, System.nanoTime() + timeoutNanos));
        release();
    }

    /** The newest first, so that a message with a few links does not wait behind a flood. */
    private void release() {
        while (open > 0 && !waiting.isEmpty()) {
            Waiting next = waiting.pop();
            long sentIn = window;
            open--;
            next.query().start(next.deadline() - System.nanoTime());
            next.query().answer().thenRunAsync(() -> answered(sentIn), loop);
        }
        if (open < WINDOW && !ticking) {
            ticking = true;
            loop.schedule(this::nextWindow, WINDOW_MILLIS, TimeUnit.MILLISECONDS);
        }
    }

    private void answered(long sentIn) {
        if (sentIn == window) {
            open++;
            release();
        }
    }

    private void nextWindow() {
        ticking = false;
        window++;
        open = WINDOW;
        release();
    }
}
