package org.jamesdnsbl.core.smtp;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Tries addresses in order. One that fails or is slow lets the next begin, and the first to be ready wins. */
final class AddressRace {
    private final List<SmtpPeer> peers;
    private final Function<SmtpPeer, CompletableFuture<SmtpConnection>> dial;
    private final Duration headStart;
    private final CompletableFuture<SmtpConnection> winner = new CompletableFuture<>();
    private int started;
    private int failed;
    private @Nullable SmtpException told;

    AddressRace(List<SmtpPeer> peers, Function<SmtpPeer, CompletableFuture<SmtpConnection>> dial, Duration headStart) {
        this.peers = peers;
        this.dial = dial;
        this.headStart = headStart;
    }

    CompletableFuture<SmtpConnection> run() {
        start(0);
        return winner;
    }

    private void start(int index) {
        if (winner.isDone() || !isNext(index)) {
            return;
        }
        CompletableFuture<SmtpConnection> attempt = dial.apply(peers.get(index));
        winner.whenComplete((connection, failure) -> attempt.cancel(false));
        attempt.whenComplete((connection, failure) -> {
            if (failure != null) {
                SmtpException last = noteFailure(SmtpException.from(failure));
                if (last != null) {
                    winner.completeExceptionally(last);
                }
                start(index + 1);
            } else if (!winner.complete(connection)) {
                connection.quit();
            }
        });
        if (index + 1 < peers.size()) {
            CompletableFuture.delayedExecutor(headStart.toMillis(), TimeUnit.MILLISECONDS, Runnable::run)
                    .execute(() -> start(index + 1));
        }
    }

    private synchronized boolean isNext(int index) {
        if (index != started || index == peers.size()) {
            return false;
        }
        started++;
        return true;
    }

    /** @return what to tell the caller, once every address has failed */
    private synchronized @Nullable SmtpException noteFailure(SmtpException failure) {
        // A refusal says more than that a further address, often IPv6, is out of reach.
        if (told == null || (told.reply().isEmpty() && failure.reply().isPresent())) {
            told = failure;
        }
        return ++failed == peers.size() ? told : null;
    }
}
