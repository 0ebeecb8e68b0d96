package org.jamesdnsbl.core.accounts;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.net.InetAddress;
import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jamesdnsbl.core.address.Network;
import org.jamesdnsbl.core.support.UserException;
import org.jspecify.annotations.Nullable;

/**
 * Slows guessing down without holding a thread. A client's attempts run one after another, so parallel connections gain
 * it nothing. The pause comes before the check, right password or wrong, so hanging up on a slow answer gains nothing
 * either.
 */
final class Throttle {
    static final int MAX_WAITING_PER_CLIENT = 256;
    static final Duration MEMORY = Duration.ofMinutes(15);

    private static final int MAX_TRACKED = 20_000;
    private static final int FREE_FAILURES_PER_CLIENT = 2;
    private static final int FREE_FAILURES_PER_LOGIN = 10;
    private static final Duration FIRST_PAUSE = Duration.ofMillis(500);
    private static final Duration MAX_PAUSE = Duration.ofSeconds(5);

    /** Short, since the login's owner feels it too. */
    private static final Duration PAUSE_PER_LOGIN = Duration.ofSeconds(1);

    private static final Duration MAX_WAIT = Duration.ofSeconds(30);

    /** Runs a task after a pause. */
    interface Timer {
        Executor after(Duration pause);
    }

    /** @param login the one that all of them were for, else empty */
    private record Failed(int count, String login) {
        Failed and(Failed more) {
            return new Failed(count + more.count, login.equals(more.login) ? login : "");
        }
    }

    private record Line(CompletableFuture<?> last, int length) {}

    private final Timer timer;
    private final Cache<String, Failed> byClient;
    private final Cache<String, Failed> byLogin;
    private final Map<String, Line> lines = new HashMap<>();

    Throttle(Clock clock, Timer timer) {
        Caffeine<Object, Object> recent = Caffeine.newBuilder()
                .maximumSize(MAX_TRACKED)
                .expireAfterWrite(MEMORY)
                .ticker(() -> TimeUnit.MILLISECONDS.toNanos(clock.millis()))
                .executor(Runnable::run);
        this.timer = timer;
        this.byClient = recent.build();
        this.byLogin = recent.build();
    }

    /** Runs the check in its turn. Fails if the client has too many attempts waiting. */
    <T> CompletableFuture<T> attempt(
            InetAddress address, String login, Supplier<CompletableFuture<T>> check, Predicate<T> isRight) {
        String client = clientOf(address);
        CompletableFuture<Void> done = new CompletableFuture<>();
        CompletableFuture<?> turn = join(client, done);
        if (turn == null) {
            return CompletableFuture.failedFuture(tooMany());
        }
        long arrival = System.nanoTime();
        return turn.thenComposeAsync(
                        ready -> {
                            if (System.nanoTime() - arrival > MAX_WAIT.toNanos()) {
                                throw tooMany();
                            }
                            return CompletableFuture.runAsync(() -> {}, timer.after(pause(client, login)));
                        },
                        timer.after(Duration.ZERO))
                .thenCompose(paused -> check.get())
                .whenComplete((result, failure) -> {
                    if (failure == null) {
                        note(client, login, isRight.test(result));
                    }
                    leave(client);
                    done.complete(null);
                })
                .copy();
    }

    boolean hasFailedLately(InetAddress address) {
        return count(byClient, clientOf(address)) > 0;
    }

    private synchronized @Nullable CompletableFuture<?> join(String client, CompletableFuture<Void> done) {
        Line line = lines.getOrDefault(client, new Line(completedFuture(null), 0));
        if (line.length() >= MAX_WAITING_PER_CLIENT) {
            return null;
        }
        lines.put(client, new Line(done, line.length() + 1));
        return line.last();
    }

    private synchronized void leave(String client) {
        lines.computeIfPresent(
                client, (key, line) -> line.length() == 1 ? null : new Line(line.last(), line.length() - 1));
    }

    private Duration pause(String client, String login) {
        int doublings = count(byClient, client) - FREE_FAILURES_PER_CLIENT;
        Duration forClient = doublings < 0 ? Duration.ZERO : FIRST_PAUSE.multipliedBy(1L << Math.min(doublings, 16));
        Duration forLogin = count(byLogin, login) < FREE_FAILURES_PER_LOGIN ? Duration.ZERO : PAUSE_PER_LOGIN;
        return Duration.ofMillis(Math.min(Math.max(forClient.toMillis(), forLogin.toMillis()), MAX_PAUSE.toMillis()));
    }

    /** Success forgives a mistyped password, but not guesses at other people's. */
    private void note(String client, String login, boolean right) {
        if (right) {
            byClient.asMap()
                    .computeIfPresent(client, (key, failed) -> failed.login().equals(login) ? null : failed);
        } else {
            byClient.asMap().merge(client, new Failed(1, login), Failed::and);
            byLogin.asMap().merge(login, new Failed(1, login), Failed::and);
        }
    }

    private static int count(Cache<String, Failed> failures, String key) {
        Failed failed = failures.getIfPresent(key);
        return failed == null ? 0 : failed.count();
    }

    private static String clientOf(InetAddress address) {
        return Network.ofClient(address).base().getHostAddress();
    }

    private static UserException tooMany() {
        return new UserException("too many logins from this client are waiting");
    }
}
