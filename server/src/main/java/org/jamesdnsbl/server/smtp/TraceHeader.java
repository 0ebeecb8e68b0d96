package org.jamesdnsbl.server.smtp;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.google.common.base.CharMatcher;
import com.google.common.net.InetAddresses;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.james.protocols.api.ProtocolSession;
import org.apache.james.protocols.smtp.SMTPSession;
import org.jamesdnsbl.core.decision.Assessment;
import org.jamesdnsbl.core.decision.Transaction;
import org.jamesdnsbl.core.support.Printable;

/** Our {@code Received} header (RFC 5321, 4.4), in two parts: the client's name goes between them. */
record TraceHeader(String beforeName, String afterName) {
    private static final DateTimeFormatter DATE =
            DateTimeFormatter.ofPattern("EEE, d MMM yyyy HH:mm:ss Z", Locale.US).withZone(ZoneOffset.UTC);

    /** Anything else in a HELO name could pose as a clause of ours. */
    private static final CharMatcher NOT_IN_A_NAME = CharMatcher.inRange('a', 'z')
            .or(CharMatcher.inRange('A', 'Z'))
            .or(CharMatcher.anyOf("0123456789_.:[]-"))
            .negate();

    private static final CharMatcher NOT_IN_A_HOST_NAME = NOT_IN_A_NAME.or(CharMatcher.anyOf(":[]"));

    private record Second(long epochSecond, String text) {}

    private static volatile Second lastFormatted = new Second(-1, "");

    static TraceHeader of(SMTPSession session, Transaction transaction, Instant now) {
        InetAddress client = session.getRemoteAddress().getAddress();
        String helo = session.getAttachment(SMTPSession.CURRENT_HELO_NAME, ProtocolSession.State.Connection)
                .orElse("unknown");
        List<Assessment> recipients = transaction.recipients();
        // With several recipients, naming any would give away the blind copies.
        String only = recipients.size() == 1 ? recipients.get(0).recipient().text() : "";
        boolean nameable = !only.isEmpty() && Printable.line(only).equals(only) && !only.startsWith("\"");
        return new TraceHeader(
                "Received: from " + NOT_IN_A_NAME.replaceFrom(helo, '_') + " (",
                "[" + (client instanceof Inet6Address ? "IPv6:" : "") + InetAddresses.toAddrString(client) + "])\r\n"
                        + "\tby " + session.getConfiguration().getHelloName() + " (james-dnsbl) with "
                        + protocol(session) + " id " + transaction.envelope().id()
                        + (nameable ? "\r\n\tfor <" + only + ">; " : ";\r\n\t") + date(now) + "\r\n");
    }

    /** The form is Postfix's and sendmail's, which is where SpamAssassin and Rspamd look for the name. */
    byte[] bytes(Optional<String> confirmedName) {
        String name = confirmedName
                .filter(NOT_IN_A_HOST_NAME::matchesNoneOf)
                .map(known -> known + " ")
                .orElse("");
        return (beforeName + name + afterName).getBytes(US_ASCII);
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
