package org.jamesdnsbl.core.forward;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.smtp.Reply;
import org.jamesdnsbl.core.smtp.SmtpDialogue;

/** A connection to a host, and what the next transaction must know of the last. It has one user at a time. */
final class Session {
    /** Postfix slows a client down after 10 errors and hangs up at 20, and the next message may be another customer's. */
    private static final int MAX_REFUSALS = 8;

    private final Target target;
    private final SmtpDialogue dialogue;
    private CompletableFuture<Void> recorded = completedFuture(null);
    private boolean needsReset;
    private int refusals;
    private boolean worn;
    private long restingSince;

    Session(Target target, SmtpDialogue dialogue) {
        this.target = target;
        this.dialogue = dialogue;
    }

    Target target() {
        return target;
    }

    SmtpDialogue dialogue() {
        return dialogue;
    }

    /** Completes once its last delivery is in the store. The next message waits for that, so a crash repeats only one. */
    CompletableFuture<Void> recorded() {
        return recorded;
    }

    void owes(CompletableFuture<Void> record) {
        recorded = record;
    }

    boolean needsReset() {
        return needsReset;
    }

    void heard(List<Reply> replies) {
        needsReset = true;
        for (Reply reply : replies) {
            refusals += reply.isTransient() || reply.isPermanent() ? 1 : 0;
        }
    }

    void delivered() {
        needsReset = false;
        refusals = 0;
    }

    /** Whether it has been used or has stood idle. Then the host may end it for its age, which is no fault. */
    boolean isWorn() {
        return worn;
    }

    void wear() {
        worn = true;
    }

    boolean isReusable() {
        return dialogue.isOpen() && refusals < MAX_REFUSALS;
    }

    long restingSince() {
        return restingSince;
    }

    void restsFrom(long ticks) {
        restingSince = ticks;
    }
}
