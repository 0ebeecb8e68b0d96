package org.jamesdnsbl.server.web;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import org.jamesdnsbl.admin.Viewer;
import org.jamesdnsbl.core.support.Threads;

/**
 * Shares out threads and memory among those who have shown a token. The operator has threads of their own. Customers
 * take turns on theirs, one task each, so one's slow search or thirty downloads delay another by one task at most.
 */
final class RequestTurns implements AutoCloseable {
    static final int MAX_REQUESTS_PER_VIEWER = 32;
    static final int MAX_REQUESTS_OF_CUSTOMERS = 256;
    static final long MAX_BYTES_PER_VIEWER = 8 << 20;
    static final long MAX_BYTES_OF_CUSTOMERS = 32 << 20;

    private static final int OPERATOR_THREADS = 8;
    private static final int CUSTOMER_THREADS = 2;

    private static final class Share {
        int requests;
        long bytes;
        CompletableFuture<?> last = CompletableFuture.completedFuture(null);
    }

    private final ExecutorService forOperator = Threads.pool("http-operator", OPERATOR_THREADS, Integer.MAX_VALUE);
    private final ExecutorService forCustomers = Threads.pool("http-customers", CUSTOMER_THREADS, Integer.MAX_VALUE);
    private final Map<Viewer, Share> shares = new HashMap<>();
    private final Share allCustomers = new Share();

    /** Empty if the viewer has too many requests open. A customer with none open always gets one. */
    synchronized Optional<Turn> open(Viewer viewer) {
        Share share = shares.computeIfAbsent(viewer, added -> new Share());
        Share all = viewer.isOperator() ? new Share() : allCustomers;
        if (share.requests >= MAX_REQUESTS_PER_VIEWER
                || (share.requests > 0 && all.requests >= MAX_REQUESTS_OF_CUSTOMERS)) {
            return Optional.empty();
        }
        share.requests++;
        all.requests++;
        return Optional.of(new Turn(viewer, share, all));
    }

    /** One open request. It has one task at a time, which bounds the pools' queues. */
    final class Turn {
        private final Viewer viewer;
        private final Share share;
        private final Share all;
        private long bytes;
        private int tasks;
        private boolean ended;

        private Turn(Viewer viewer, Share share, Share all) {
            this.viewer = viewer;
            this.share = share;
            this.all = all;
        }

        void run(Runnable task) {
            synchronized (RequestTurns.this) {
                if (ended) {
                    return;
                }
                tasks++;
                CompletableFuture<?> done = viewer.isOperator()
                        ? CompletableFuture.runAsync(task, forOperator)
                        : share.last.exceptionally(failure -> null).thenRunAsync(task, forCustomers);
                share.last = done.whenComplete((result, failure) -> taskDone());
            }
        }

        /** Counts an answer that waits for its client. False if the viewer's others take too much memory already. */
        boolean keep(long more) {
            synchronized (RequestTurns.this) {
                boolean full = share.bytes + more > MAX_BYTES_PER_VIEWER || all.bytes + more > MAX_BYTES_OF_CUSTOMERS;
                if (full && (share.bytes > 0 || all.bytes > 2 * MAX_BYTES_OF_CUSTOMERS)) {
                    return false;
                }
                bytes += more;
                share.bytes += more;
                all.bytes += more;
                return true;
            }
        }

        /** It counts until its task is done too, so hanging up makes no room for more work. */
        void end() {
            synchronized (RequestTurns.this) {
                ended = true;
                freeIfIdle();
            }
        }

        private void taskDone() {
            synchronized (RequestTurns.this) {
                tasks--;
                freeIfIdle();
            }
        }

        private void freeIfIdle() {
            if (ended && tasks == 0) {
                all.requests--;
                all.bytes -= bytes;
                share.bytes -= bytes;
                if (--share.requests == 0) {
                    shares.remove(viewer);
                }
            }
        }
    }

    @Override
    public void close() {
        forOperator.shutdownNow();
        forCustomers.shutdownNow();
    }
}
