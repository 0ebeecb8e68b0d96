package org.jamesdnsbl.core.queue;

import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Hears every {@link Move} in order, a batch at a time, on a thread that no mail waits for. It must not block. */
public interface MoveListener {
    /**
     * @return completes once the moves are stored, or given up. Until then the store keeps them, and after a crash it
     *     offers them again; if it fails, they are offered again soon
     */
    CompletableFuture<Void> moved(List<Move> moves);
}
