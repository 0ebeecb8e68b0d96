package org.jamesdnsbl.core.forward;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Predicate;
import org.jamesdnsbl.core.smtp.SmtpDialogue;
import org.jamesdnsbl.core.smtp.SmtpPeer;

/** Every host that is in use or has failed of late. Lanes that name the same host share it. On the loop alone. */
final class HostPool {
    /** As long as the greeting may take (RFC 5321, 4.5.3.2.1), and a little for the rest of the handshake. */
    static final Duration CALL_TIMEOUT = Duration.ofMinutes(6);

    private static final int TIGHT = 500;
    private static final int MAX_BY_MX = 1000;

    private final Map<Target, Host> hosts = new LinkedHashMap<>();
    /** The configuration bounds the number of primaries and gateways. Senders choose the exchangers. */
    private final Budget configured = new Budget(TIGHT, Integer.MAX_VALUE);

    private final Budget byMx = new Budget(TIGHT, MAX_BY_MX);
    private final Surroundings around;
    private final Ourselves ourselves;
    private final Schedule schedule;
    private final InFlight inFlight;

    HostPool(Surroundings around, Ourselves ourselves, Schedule schedule, InFlight inFlight) {
        this.around = around;
        this.ourselves = ourselves;
        this.schedule = schedule;
        this.inFlight = inFlight;
    }

    Host host(Target target) {
        return hosts.computeIfAbsent(target, key -> new Host(key, this, schedule));
    }

    void tick() {
        all().forEach(Host::tick);
        hosts.values().removeIf(Host::isUnused);
    }

    /** Cuts short the pauses of these hosts. */
    void tryNow(Predicate<Target> which) {
        hosts.keySet().stream()
                .filter(which)
                .toList()
                .forEach(target -> host(target).tryNow());
    }

    void recall() {
        all().forEach(Host::recall);
    }

    void close() {
        all().forEach(Host::close);
    }

    /** A copy, since mail that leaves one host may make another. */
    private List<Host> all() {
        return List.copyOf(hosts.values());
    }

    CompletableFuture<? extends SmtpDialogue> dial(SmtpPeer peer) {
        return around.dialler().apply(peer);
    }

    Budget budget(Target target) {
        return target.kind() == Way.Kind.MX ? byMx : configured;
    }

    Ourselves ourselves() {
        return ourselves;
    }

    Executor loop() {
        return around.loop();
    }

    boolean isStopping() {
        return inFlight.isStopping();
    }

    void track(CompletableFuture<Void> transfer) {
        inFlight.add(transfer);
    }
}
