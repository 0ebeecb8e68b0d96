package org.jamesdnsbl.core.forward;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CharMatcher;
import java.util.ArrayList;
import java.util.List;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.queue.Entry;
import org.jamesdnsbl.core.queue.Submission.Recipient;
import org.jamesdnsbl.core.smtp.SmtpDialogue;
import org.jamesdnsbl.core.support.MessageBytes;

/** One entry as it goes on the wire to one peer. The router has put together only recipients whose copies are alike. */
record Outgoing(Entry entry, Session session, String ourName) {
    private static final int MAX_LINE_CHARS = 900;
    private static final CharMatcher BREAKS = CharMatcher.anyOf("\r\n\0");

    /** MAIL, each RCPT, and DATA. */
    List<String> commands(int headerBytes) {
        SmtpDialogue peer = session.dialogue();
        boolean utf8 = peer.supports("SMTPUTF8");
        List<String> lines = new ArrayList<>();
        lines.add("MAIL FROM:<" + path(sender(), utf8) + ">");
        entry.envelope().recipients().forEach(to -> lines.add("RCPT TO:<" + path(to.address(), utf8) + ">"));
        StringBuilder mail = new StringBuilder(lines.get(0));
        if (peer.supports("SIZE")) {
            mail.append(" SIZE=").append(headerBytes + entry.body().size());
        }
        if ((entry.body().isEightBit() || !isAscii(copy().headers())) && peer.supports("8BITMIME")) {
            mail.append(" BODY=8BITMIME");
        }
        if (utf8 && !isAscii(lines)) {
            mail.append(" SMTPUTF8");
        }
        lines.set(0, mail.toString());
        lines.add("DATA");
        return lines;
    }

    /** SRS is for a primary's sake. */
    Address sender() {
        Address real = entry.envelope().sender();
        return session.target().kind() == Way.Kind.RELAY ? copy().wireSender().orElse(real) : real;
    }

    /** A domain has an ASCII form for peers without SMTPUTF8. A local part has none, and most peers take it anyway. */
    private static String path(Address address, boolean utf8) {
        String text = address.text();
        int domain = text.lastIndexOf('@') + 1;
        return utf8 || domain == 0 || CharMatcher.ascii().matchesAllOf(text.substring(domain))
                ? text
                : text.substring(0, domain) + address.domain();
    }

    private static boolean isAscii(List<String> lines) {
        return lines.stream().allMatch(CharMatcher.ascii()::matchesAllOf);
    }

    /** The recipients' own header lines. An empty one would end the header, so it is left out. */
    byte[] headers() {
        StringBuilder lines = new StringBuilder();
        for (String header : copy().headers()) {
            String line = BREAKS.replaceFrom(header, ' ');
            while (line.length() > MAX_LINE_CHARS && line.lastIndexOf(' ', MAX_LINE_CHARS) > 1) {
                int blank = line.lastIndexOf(' ', MAX_LINE_CHARS);
                append(lines, line.substring(0, blank));
                line = line.substring(blank);
            }
            append(lines, line);
        }
        return lines.toString().getBytes(UTF_8);
    }

    private static void append(StringBuilder lines, String line) {
        if (!line.isBlank()) {
            lines.append(line).append("\r\n");
        }
    }

    MessageBytes body() {
        return copy().marked() ? ClaimedResults.renamed(entry.body(), ourName) : entry.body();
    }

    private Recipient copy() {
        return entry.envelope().recipients().get(0);
    }
}
