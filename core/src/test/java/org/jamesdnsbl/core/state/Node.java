package org.jamesdnsbl.core.state;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.autowhite.AutoWhiteRule;
import org.jamesdnsbl.core.dns.DnsAnswer;
import org.jamesdnsbl.core.ratelimit.RateLimit;
import org.jamesdnsbl.core.ratelimit.Reservation;
import org.jamesdnsbl.core.smtp.SmtpClient;
import org.jamesdnsbl.core.support.Position;
import org.jamesdnsbl.core.verify.Verification.Answer;
import org.jamesdnsbl.core.verify.VerifyRule;
import org.jamesdnsbl.harness.Ports;
import org.jamesdnsbl.harness.Primary;

/** One node's state, asked as the server would ask it. */
final class Node implements AutoCloseable {
    static final Position HERE = new Position("dnsbl.conf", 1, 1);
    static final AutoWhiteRule WHITE = new AutoWhiteRule(90, "one.white", HERE);

    private final State state;
    private final SmtpClient client = new SmtpClient(
            "mx2.example.net", (name, type) -> completedFuture(new DnsAnswer.CouldNotTell("no DNS here")));

    Node(State state) {
        this.state = state;
        state.autoWhite().use(List.of(WHITE));
    }

    State state() {
        return state;
    }

    Optional<Reservation> reserve(String login, int perHour) {
        RateLimit limit = new RateLimit(perHour, RateLimit.NONE, RateLimit.NONE, RateLimit.NONE, HERE);
        return state.rateLimiter()
                .reserve(login, limit, InetAddress.getLoopbackAddress())
                .join();
    }

    /** Returns whether the limit allowed it. */
    boolean send(String login, int perHour) {
        Optional<Reservation> reservation = reserve(login, perHour);
        reservation.ifPresent(each -> each.keep().join());
        return reservation.isPresent();
    }

    Answer verify(Primary primary, String recipient) {
        return verify(primary.port(), recipient);
    }

    /** With a primary that is down. */
    Answer recall(String recipient) {
        return verify(Ports.free(), recipient);
    }

    private Answer verify(int port, String recipient) {
        VerifyRule rule = new VerifyRule(new Endpoint("127.0.0.1", port), false, HERE);
        return state.verifier(client)
                .verify(rule, Address.of("ann@example.org"), Address.of(recipient))
                .join()
                .answer();
    }

    void learn(String correspondent) {
        state.autoWhite().learn(WHITE, Address.of(correspondent));
    }

    boolean isWhite(String sender) {
        return state.autoWhite().isWhite(WHITE, Address.of(sender)).join();
    }

    boolean hasRedis() {
        return state.isRedisReachable().orElseThrow();
    }

    @Override
    public void close() {
        state.close();
        client.close();
    }
}
