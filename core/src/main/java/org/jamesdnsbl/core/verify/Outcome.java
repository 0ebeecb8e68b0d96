package org.jamesdnsbl.core.verify;

import java.util.Set;
import org.jamesdnsbl.core.smtp.Reply;

/** What came of offering a sender and a recipient to the primary. */
record Outcome(Kind kind, String detail) {
    private static final Set<String> NO_MAILBOX = Set.of("5.1.1", "5.1.6", "5.1.10", "5.2.1");

    enum Kind {
        ACCEPTED,
        /** Refused in words that can only mean the recipient. */
        NO_MAILBOX,
        /** A bare 550 to RCPT, which may as well mean the sender. */
        BARE_REFUSAL,
        /** Any other 5xx: it tells about this pair only. */
        PAIR_REFUSED,
        ABOUT_US,
        NO_ANSWER
    }

    static Outcome noAnswer(String why) {
        return new Outcome(Kind.NO_ANSWER, why);
    }

    /** The reply is a 2xx to RCPT, or a 4xx or 5xx to either command. */
    static Outcome of(String command, Reply reply) {
        return new Outcome(kindOf(reply, command.equals("RCPT")), "answered " + command + " with " + reply);
    }

    private static Kind kindOf(Reply reply, boolean toRcpt) {
        if (!reply.isPermanent()) {
            return reply.isPositive() ? Kind.ACCEPTED : Kind.NO_ANSWER;
        }
        if (reply.isAboutUs()) {
            return Kind.ABOUT_US;
        }
        String enhanced = reply.enhancedCode();
        if (enhanced == null) {
            return toRcpt && reply.code() == 550 ? Kind.BARE_REFUSAL : Kind.PAIR_REFUSED;
        }
        return toRcpt && NO_MAILBOX.contains(enhanced) ? Kind.NO_MAILBOX : Kind.PAIR_REFUSED;
    }
}
