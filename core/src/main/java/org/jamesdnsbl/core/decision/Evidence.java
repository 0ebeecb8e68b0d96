package org.jamesdnsbl.core.decision;

import java.net.InetAddress;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jamesdnsbl.core.dkim.Dkim;
import org.jamesdnsbl.core.dkim.DkimReport;
import org.jamesdnsbl.core.dmarc.DmarcVerdict;
import org.jamesdnsbl.core.spf.Spf;
import org.jamesdnsbl.core.spf.SpfVerdict;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jspecify.annotations.Nullable;

/** What all recipients of one message share, so that it is found out once. */
final class Evidence {
    private final boolean atSmtp;
    private @Nullable CompletableFuture<SpfVerdict> spf;

    private @Nullable CompletableFuture<DkimReport> dkim;
    private @Nullable CompletableFuture<DmarcVerdict> dmarc;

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

    synchronized CompletableFuture<DkimReport> dkim(Dkim checker, InetAddress client, MessageBytes message) {
        if (dkim == null) {
            dkim = checker.verify(message, client);
        }
        return dkim;
    }

    synchronized CompletableFuture<DmarcVerdict> dmarc(Supplier<CompletableFuture<DmarcVerdict>> check) {
        if (dmarc == null) {
            dmarc = check.get();
        }
        return dmarc;
    }

    /** Whether the message was verified, and a signature by this domain has a key that DNS could not tell. */
    synchronized boolean mightBeSignedBy(String domain) {
        return dkim != null
                && dkim.isDone()
                && !dkim.isCompletedExceptionally()
                && dkim.join().mightProve(domain);
    }
}
