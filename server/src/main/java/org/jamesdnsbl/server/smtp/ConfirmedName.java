package org.jamesdnsbl.server.smtp;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.james.protocols.api.ProtocolSession.AttachmentKey;
import org.apache.james.protocols.api.ProtocolSession.State;
import org.apache.james.protocols.smtp.SMTPSession;
import org.jamesdnsbl.core.dns.ClientName;
import org.jamesdnsbl.core.dns.Dns;

/** The client's name for our {@code Received} header. It is looked up once a connection, while the message arrives. */
final class ConfirmedName {
    private static final Duration MAX_WAIT = Duration.ofSeconds(2);
    private static final AttachmentKey<ConfirmedName> KEY = AttachmentKey.of("dnsbl.name", ConfirmedName.class);

    private final long due = System.nanoTime() + MAX_WAIT.toNanos();
    private final CompletableFuture<Optional<String>> lookUp;

    private ConfirmedName(CompletableFuture<ClientName> found) {
        lookUp = found.handle(
                (client, failure) -> failure == null && client.confirmation() == ClientName.Confirmation.YES
                        ? Optional.ofNullable(client.name())
                        : Optional.empty());
    }

    /** The first call starts the look-up. */
    static ConfirmedName of(SMTPSession session, Dns dns) {
        return session.getAttachment(KEY, State.Connection).orElseGet(() -> {
            ConfirmedName name = new ConfirmedName(
                    ClientName.lookUp(dns, session.getRemoteAddress().getAddress()));
            session.setAttachment(KEY, name, State.Connection);
            return name;
        });
    }

    /** Empty if there is none, or none is known {@link #MAX_WAIT} after the look-up began. */
    CompletableFuture<Optional<String>> soon() {
        long left = due - System.nanoTime();
        if (lookUp.isDone() || left <= 0) {
            return completedFuture(lookUp.getNow(Optional.empty()));
        }
        return lookUp.copy().completeOnTimeout(Optional.empty(), left, TimeUnit.NANOSECONDS);
    }
}
