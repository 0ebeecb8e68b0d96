package org.jamesdnsbl.core.reply;

import java.net.InetAddress;
import java.util.Set;
import org.jamesdnsbl.core.smtp.Reply;
import org.jspecify.annotations.Nullable;

/** What a reply to MAIL, RCPT or DATA is about. */
public enum ReplyMeaning {
    /** A 2xx. */
    ACCEPTED,
    /** A 4xx, or a code that makes no sense here. The caller looks for DATA's 354 itself. */
    LATER,
    /** The recipient may be offered again in another transaction (RFC 5321, 4.5.3.1.10). */
    TOO_MANY_RECIPIENTS,
    /** A 530: the host wants a login or TLS first. */
    LOGIN_REQUIRED,
    /** The host faults our address or name, or does not relay for us. That says nothing of the mail. */
    ABOUT_US,
    /** Codes that can only mean that the recipient does not exist. */
    NO_MAILBOX,
    /** A 550 to RCPT with no enhanced code, or with Microsoft 365's 5.4.1. It may as well mean the sender. */
    PERHAPS_NO_MAILBOX,
    MAILBOX_FULL,
    SENDER_REFUSED,
    /** Any other 5xx: about this message, or this sender and recipient together. */
    MESSAGE_REFUSED;

    private static final Set<String> SENDER_AUTHENTICATION = Set.of("5.7.23", "5.7.24", "5.7.25", "5.7.26");
    private static final Set<String> UNKNOWN_MAILBOX = Set.of("5.1.1", "5.1.6", "5.1.10", "5.2.1");
    private static final Set<String> BAD_SENDER = Set.of("5.1.7", "5.1.8", "5.7.27");

    /**
     * For a {@code relay} or {@code verify} host.
     *
     * @param ours our end of the connection, if known
     */
    public static ReplyMeaning of(Reply reply, ReplyTo command, @Nullable InetAddress ours) {
        ReplyMeaning byCodes = byCodes(reply, command);
        String status = status(reply);
        boolean wordsCount = byCodes.isRefusal()
                && command != ReplyTo.DATA
                && !(status != null && (status.startsWith("5.1.") || status.startsWith("5.2.")));
        return wordsCount && Wording.isAboutUs(reply.text(), ours) ? ABOUT_US : byCodes;
    }

    /** For a host that is no primary: whatever its words, a stranger's refusal is final. */
    public static ReplyMeaning byCodes(Reply reply, ReplyTo command) {
        if (reply.isPositive()) {
            return ACCEPTED;
        }
        String status = status(reply);
        if (command == ReplyTo.RCPT && isTooMany(reply.code(), status)) {
            return TOO_MANY_RECIPIENTS;
        } else if (!reply.isPermanent()) {
            return LATER;
        } else if (status != null && SENDER_AUTHENTICATION.contains(status)) {
            return ABOUT_US;
        } else if (reply.code() == 530) {
            return LOGIN_REQUIRED;
        }
        return switch (command) {
            case MAIL -> "5.3.4".equals(status) || reply.code() == 552 ? MESSAGE_REFUSED : SENDER_REFUSED;
            case RCPT -> refusalAtRcpt(reply, status);
            case DATA -> "5.2.2".equals(status) ? MAILBOX_FULL : MESSAGE_REFUSED;
        };
    }

    /** The reply's enhanced code (RFC 3463), also where qmail and its kin put it: {@code no mailbox (#5.1.1)}. */
    public static @Nullable String status(Reply reply) {
        return reply.enhancedCode() != null ? reply.enhancedCode() : Wording.statusIn(reply.text());
    }

    /** Whether the mail is refused for good, so that delivery bounces it. */
    public boolean isRefusal() {
        return switch (this) {
            case ACCEPTED, LATER, TOO_MANY_RECIPIENTS, LOGIN_REQUIRED, ABOUT_US -> false;
            case NO_MAILBOX, PERHAPS_NO_MAILBOX, MAILBOX_FULL, SENDER_REFUSED, MESSAGE_REFUSED -> true;
        };
    }

    private static boolean isTooMany(int code, @Nullable String status) {
        return status == null ? code == 452 || code == 552 : status.endsWith(".5.3");
    }

    private static ReplyMeaning refusalAtRcpt(Reply reply, @Nullable String status) {
        if (status != null && UNKNOWN_MAILBOX.contains(status)) {
            return NO_MAILBOX;
        } else if ("5.2.2".equals(status) || "4.2.2".equals(status)) {
            return MAILBOX_FULL;
        } else if ((status != null && BAD_SENDER.contains(status)) || Wording.isAboutSender(reply.text())) {
            // Postfix and Exim keep their refusal of a sender until RCPT.
            return SENDER_REFUSED;
        }
        return reply.code() == 550 && (status == null || status.equals("5.4.1")) ? PERHAPS_NO_MAILBOX : MESSAGE_REFUSED;
    }
}
