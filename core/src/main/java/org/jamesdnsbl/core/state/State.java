package org.jamesdnsbl.core.state;

import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jamesdnsbl.core.autowhite.AutoWhite;
import org.jamesdnsbl.core.greylist.Greylister;
import org.jamesdnsbl.core.ratelimit.RateLimiter;
import org.jamesdnsbl.core.settings.Folders;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.smtp.SmtpClient;
import org.jamesdnsbl.core.srs.Srs;
import org.jamesdnsbl.core.store.Backing;
import org.jamesdnsbl.core.store.Redis;
import org.jamesdnsbl.core.verify.RecipientMemory;
import org.jamesdnsbl.core.verify.Verifier;

/** The stores of one data folder, with Redis in front of them if {@code state.redis} is set. */
public final class State implements AutoCloseable {
    private final Backing backing;
    private final Settings settings;
    private final RecipientMemory recipients;
    private final RateLimiter rateLimiter;
    private final AutoWhite autoWhite;
    private final Greylister greylist;
    private final Srs srs;
    private final Map<SmtpClient, Verifier> verifiers = new ConcurrentHashMap<>();

    private State(Folders folders, Settings settings, Backing backing) {
        this.backing = backing;
        this.settings = settings;
        this.recipients = new RecipientMemory(backing);
        this.rateLimiter = new RateLimiter(backing);
        this.autoWhite = new AutoWhite(folders, backing);
        this.greylist = new Greylister(backing);
        this.srs = backing.isReadOnly()
                ? Srs.readOnly(folders.data(), backing.clock())
                : Srs.open(folders.data(), backing.clock());
        backing.start();
    }

    /**
     * For the one server of this data folder: it gives back what the last one left reserved. Does not wait for Redis.
     *
     * @throws UserException if a later release wrote {@code state.db} or {@code greylist.db}
     */
    public static State open(Folders folders, Settings settings, Clock clock) {
        return new State(folders, settings, Backing.forServer(folders, settings, clock));
    }

    /** For {@code explain}: sees this node's state, creates and writes nothing anywhere, and does without Redis. */
    public static State readOnly(Folders folders, Settings settings, Clock clock) {
        return new State(folders, settings, Backing.readOnly(folders, clock));
    }

    public Verifier verifier(SmtpClient client) {
        return verifiers.computeIfAbsent(client, same -> new Verifier(client, recipients, settings, backing.clock()));
    }

    public RateLimiter rateLimiter() {
        return rateLimiter;
    }

    public AutoWhite autoWhite() {
        return autoWhite;
    }

    public Greylister greylist() {
        return greylist;
    }

    public Srs srs() {
        return srs;
    }

    /** Empty without {@code state.redis}. From memory. */
    public Optional<Boolean> isRedisReachable() {
        return backing.redis().map(Redis::isReachable);
    }

    /** One line for each store that is in trouble, Redis included. Mail flows all the same. From memory. */
    public List<String> faults() {
        List<String> faults = new ArrayList<>(backing.databaseFaults());
        backing.redis().flatMap(Redis::absence).ifPresent(faults::add);
        faults.addAll(autoWhite.faults());
        srs.fault().ifPresent(faults::add);
        return faults;
    }

    /** Writes what is not yet stored. */
    @Override
    public void close() {
        verifiers.values().forEach(Verifier::close);
        autoWhite.close();
        backing.close();
    }
}
