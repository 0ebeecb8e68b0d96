package org.jamesdnsbl.server.smtp;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.net.InetAddresses;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import org.apache.james.protocols.api.ProtocolSession;
import org.apache.james.protocols.smtp.SMTPSession;
import org.jamesdnsbl.core.decision.Assessment;
import org.jamesdnsbl.core.decision.Transaction;
import org.jamesdnsbl.core.support.Printable;

/** Our {@code Received} header (RFC 5321, 4.4). */
final class TraceHeader {
    private static final DateTimeFormatter DATE =
            DateTimeFormatter.ofPattern("EEE, d MMM yyyy HH:mm:ss Z", Locale.US).withZone(ZoneOffset.UTC);

    /** Anything else in a HELO name could pose as a clause of ours. */
    private static final CharMatcher NOT_IN_A_NAME = CharMatcher.inRange('a', 'z')
            .or(CharMatcher.inRange('A', 'Z'))
            .or(CharMatcher.anyOf("0123456789_.:[]-"))
            .negate();

    private static final int MAX_NAME_LENGTH = 255;

    private record Second(long epochSecond, String text) {}

    private static volatile Second lastFormatted = new Second(-1, "");

    private TraceHeader() {}

    static String of(SMTPSession session, Transaction transaction, Instant now) {
        InetAddress client = session.getRemoteAddress().getAddress();
        String helo = session.getAttachment(SMTPSession.CURRENT_HELO_NAME, ProtocolSession.State.Connection)
                .orElse("unknown");
        List<Assessment> recipients = transaction.recipients();
        // With several recipients, naming any would give away the blind copies.
        String forWhom = recipients.size() == 1
                ? "for <" + Printable.line(recipients.get(0).recipient().text()) + ">"
                : "";
        return "Received: from "
                + NOT_IN_A_NAME.replaceFrom(Ascii.truncate(helo, MAX_NAME_LENGTH, ""), '_')
                + " ([" + (client instanceof Inet6Address ? "IPv6:" : "") + InetAddresses.toAddrString(client)
                + "])\r\n"
                + "\tby " + session.getConfiguration().getHelloName() + " (james-dnsbl) with " + protocol(session)
                + " id " + transaction.envelope().id() + (forWhom.isEmpty() ? ";\r\n\t" : "\r\n\t" + forWhom + "; ")
                + date(now) + "\r\n";
    }

    private static String date(Instant now) {
        Second second = lastFormatted;
        if (second.epochSecond() != now.getEpochSecond()) {
            second = new Second(now.getEpochSecond(), DATE.format(now));
            lastFormatted = second;
        }
        return second.text();
    }

    /** RFC 3848. */
    private static String protocol(SMTPSession session) {
        String suffix = (session.isTLSStarted() ? "S" : "") + (session.getUsername() != null ? "A" : "");
        boolean extended = session.getAttachment(SMTPSession.CURRENT_HELO_MODE, ProtocolSession.State.Connection)
                .orElse("")
                .equals("EHLO");
        return extended || !suffix.isEmpty() ? "ESMTP" + suffix : "SMTP";
    }
}
