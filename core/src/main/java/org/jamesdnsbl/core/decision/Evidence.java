package org.jamesdnsbl.core.decision;

import java.net.InetAddress;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.spf.Spf;
import org.jamesdnsbl.core.spf.SpfVerdict;
import org.jspecify.annotations.Nullable;

/** What all recipients of one message share, so that it is found out once. */
final class Evidence {
    private final boolean atSmtp;
    private @Nullable CompletableFuture<SpfVerdict> spf;

    Evidence(boolean atSmtp) {
        this.atSmtp = atSmtp;
    }

    /** Whether the client is still there to hear a 4xx. */
    boolean isAtSmtp() {
        return atSmtp;
    }

    synchronized CompletableFuture<SpfVerdict> spf(Spf checker, InetAddress client, Envelope envelope) {
        if (spf == null) {
            spf = checker.check(client, envelope.sender(), envelope.helo());
        }
        return spf;
    }
}
