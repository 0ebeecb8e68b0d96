package org.jamesdnsbl.core.accounts;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.base.Suppliers;
import com.google.common.hash.HashCode;
import com.google.common.hash.HashFunction;
import com.google.common.hash.Hashing;
import java.net.InetAddress;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jamesdnsbl.core.files.FileStamp;
import org.jamesdnsbl.core.store.Fault;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.Threads;
import org.jamesdnsbl.core.support.UserException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Checks logins for a running server. A change to the file is in force for the next attempt. */
public final class Accounts implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Accounts.class);
    private static final int SECRET_BYTES = 32;

    private record Guess(String login, PasswordHash hash, HashCode print) {}

    private final AccountFile file;
    private final Fault fault = new Fault(LOG);
    private final ScheduledExecutorService desk = Threads.timer("accounts");

    /** Half the cores at most, so that a flood of guesses leaves the rest for mail. */
    private final Hashers hashing =
            new Hashers(Math.max(1, Math.min(4, Runtime.getRuntime().availableProcessors() / 2)));

    private final Supplier<Throttle> throttle;
    private final Supplier<HashFunction> fingerprint = Suppliers.memoize(Accounts::keyedHash);

    /** For each account, a fingerprint of the password that proved right. Its key never leaves this process. */
    private final Map<PasswordHash, HashCode> proven = new ConcurrentHashMap<>();

    private final Map<Guess, CompletableFuture<Boolean>> underWay = new ConcurrentHashMap<>();

    // These two belong to the desk's thread.
    private Map<String, PasswordHash> accounts = Map.of();
    private @Nullable FileStamp seen;

    public Accounts(Path dataFolder) {
        this.file = new AccountFile(dataFolder);
        this.throttle = Suppliers.memoize(() -> new Throttle(Clock.systemUTC(), this::after));
    }

    /**
     * Never blocks. The login's case is ignored.
     *
     * @return fails if we are too busy or the file cannot be read, which calls for a 454 and not a 535
     */
    public CompletableFuture<Boolean> authenticate(String login, String password, InetAddress client) {
        return logIn(login, password, client).thenApply(Optional::isPresent);
    }

    /** As {@link #authenticate}; empty if the login or the password is wrong. */
    public CompletableFuture<Optional<LoginTicket>> logIn(String login, String password, InetAddress client) {
        String key = AccountFile.isLogin(login) ? AccountFile.keyOf(login) : "?";
        boolean possible = AccountFile.isLogin(login) && AccountFile.isPassword(password);
        Supplier<CompletableFuture<Optional<LoginTicket>>> check =
                () -> possible ? check(key, password, client) : completedFuture(Optional.empty());
        return completedFuture(key)
                .thenComposeAsync(
                        same -> throttle.get().attempt(client, key, check, Optional::isPresent), after(Duration.ZERO));
    }

    /** Whether the account still exists, with the same password. Never blocks; fails if the file cannot be read. */
    public CompletableFuture<Boolean> honours(LoginTicket ticket) {
        return CompletableFuture.supplyAsync(() -> ticket.isAmong(current()), desk);
    }

    private CompletableFuture<Optional<LoginTicket>> check(String login, String password, InetAddress client) {
        return CompletableFuture.supplyAsync(() -> current().getOrDefault(login, PasswordHash.NOBODY), desk)
                .thenCompose(hash -> {
                    HashCode print = fingerprint.get().hashString(password, UTF_8);
                    CompletableFuture<Boolean> right = print.equals(proven.get(hash))
                            ? completedFuture(true)
                            : prove(new Guess(login, hash, print), password, client);
                    return right.thenApply(yes -> yes ? Optional.of(new LoginTicket(login, hash)) : Optional.empty());
                });
    }

    /** Equal guesses share one hashing: after a start, a busy sender logs in on many connections at once. */
    private CompletableFuture<Boolean> prove(Guess guess, String password, InetAddress client) {
        CompletableFuture<Boolean> result = underWay.get(guess);
        if (result != null) {
            return result;
        }
        result = hashing.submit(
                throttle.get().hasFailedLately(client), () -> guess.hash().matches(password));
        underWay.put(guess, result);
        return result.whenComplete((right, failure) -> {
            if (failure == null && right) {
                proven.put(guess.hash(), guess.print());
            }
            underWay.remove(guess);
        });
    }

    private Map<String, PasswordHash> current() {
        try {
            FileStamp stamp = file.stamp();
            if (!stamp.equals(seen)) {
                accounts = file.read();
                proven.keySet().retainAll(Set.copyOf(accounts.values()));
                seen = stamp;
            }
            fault.clear("the accounts can be read again");
            return accounts;
        } catch (UserException e) {
            fault.report(Failures.describe(e) + "; no one can log in");
            throw e;
        }
    }

    private Executor after(Duration pause) {
        return task -> desk.schedule(task, pause.toMillis(), TimeUnit.MILLISECONDS);
    }

    private static HashFunction keyedHash() {
        byte[] secret = new byte[SECRET_BYTES];
        new SecureRandom().nextBytes(secret);
        return Hashing.hmacSha256(secret);
    }

    @Override
    public void close() {
        desk.shutdownNow();
        hashing.close();
    }
}
