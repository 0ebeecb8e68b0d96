package org.jamesdnsbl.core.decision;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.net.InetAddress;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.dkim.Dkim;
import org.jamesdnsbl.core.support.MessageBytes;

/** A sender that would be white, had SPF passed, is spared the content checks if its domain has signed the message. */
record SignedByWhite(Dkim dkim) {
    /** Adds a content finding if the recipient is spared. */
    CompletableFuture<Void> run(Assessment assessment, MessageBytes message) {
        InetAddress client = assessment.envelope().stranger();
        if (client == null
                || !assessment.lacksProof()
                || assessment.context().content().isEmpty()) {
            return completedFuture(null);
        }
        String domain = assessment.envelope().sender().domain();
        return assessment.evidence().dkim(dkim, client, message).thenAccept(signatures -> {
            if (signatures.proves(domain)) {
                assessment.add(Finding.of(
                        Step.CONTENT, Reason.SENDER_SIGNED, "signed by " + domain + ", the white sender's domain"));
            }
        });
    }
}
