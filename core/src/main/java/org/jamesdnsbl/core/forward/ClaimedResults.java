package org.jamesdnsbl.core.forward;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.base.CharMatcher;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jamesdnsbl.core.support.MessageBytes;

/**
 * Renames the Authentication-Results fields that arrived bearing our name, which a primary that trusts us would take for
 * ours (RFC 8601, section 5). The new name is as long as the old, so no other byte moves. It reads the header as a
 * stream, and the body passes untouched.
 */
public final class ClaimedResults extends InputStream {
    public static final String NEW_NAME = "X-Claimed-Auth-Results";

    private static final String NAME = "Authentication-Results";
    /** A field that hides its server's name behind more blanks and comments than this is renamed unread. */
    private static final int MAX_LOOK_AHEAD = 4096;

    private static final Pattern FIELD_END = Pattern.compile("\n[^ \t]");
    private static final CharMatcher NO_PART_OF_A_NAME =
            CharMatcher.inRange('\0', ' ').or(CharMatcher.anyOf(";(/"));

    private final BufferedInputStream in;
    private final String ourName;
    private int last = '\n';
    private boolean lineIsEmpty = true;
    private boolean inBody;
    private int renamed = NEW_NAME.length();

    private ClaimedResults(InputStream in, String ourName) {
        this.in = new BufferedInputStream(in);
        this.ourName = ourName;
    }

    static MessageBytes renamed(MessageBytes message, String ourName) {
        return new MessageBytes() {
            @Override
            public InputStream open() throws IOException {
                return new ClaimedResults(message.open(), ourName);
            }

            @Override
            public long size() {
                return message.size();
            }

            @Override
            public Optional<byte[]> inMemory() {
                return message.inMemory().filter(bytes -> !headerMayHoldOne(bytes, ourName));
            }
        };
    }

    /** Nearly no message does, and then it is sent without a copy. */
    private static boolean headerMayHoldOne(byte[] message, String ourName) {
        for (int i = 0; i < message.length; i++) {
            int before = i == 0 ? '\n' : message[i - 1];
            if (before == '\n' && message[i] == '\r' && i + 1 < message.length && message[i + 1] == '\n') {
                return false;
            }
            if ((before == '\n' || before == '\r')
                    && isA(message[i])
                    && bearsName(
                            new String(message, i, Math.min(MAX_LOOK_AHEAD, message.length - i), ISO_8859_1),
                            ourName)) {
                return true;
            }
        }
        return false;
    }

    private static boolean isA(int letter) {
        return letter == 'A' || letter == 'a';
    }

    @Override
    public int read() throws IOException {
        int next = in.read();
        if (inBody || next < 0) {
            return next;
        }
        // Some readers end a line at a bare CR.
        if ((last == '\n' || last == '\r') && isA(next) && bearsName((char) next + lookAhead(), ourName)) {
            renamed = 0;
        }
        inBody = next == '\n' && lineIsEmpty;
        lineIsEmpty = next == '\n' || (next == '\r' && last == '\n');
        last = next;
        return renamed < NEW_NAME.length() ? NEW_NAME.charAt(renamed++) : next;
    }

    private String lookAhead() throws IOException {
        String ahead = peek(NAME.length() - 1);
        return NAME.regionMatches(true, 1, ahead, 0, NAME.length() - 1) ? peek(MAX_LOOK_AHEAD - 1) : ahead;
    }

    private String peek(int length) throws IOException {
        in.mark(length);
        String ahead = new String(in.readNBytes(length), ISO_8859_1);
        in.reset();
        return ahead;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        if (inBody || length == 0) {
            return in.read(target, offset, length);
        }
        int count = 0;
        while (count < length && !inBody) {
            int next = read();
            if (next < 0) {
                return count == 0 ? -1 : count;
            }
            target[offset + count++] = (byte) next;
        }
        return count;
    }

    /** @param text from the start of a field on, with the first character after its last line break if that is known */
    public static boolean bearsName(String text, String ourName) {
        if (!text.regionMatches(true, 0, NAME, 0, NAME.length())) {
            return false;
        }
        Matcher end = FIELD_END.matcher(text);
        boolean whole = end.find();
        String field = text.substring(NAME.length(), whole ? end.start() : text.length())
                .stripLeading();
        if (!field.isEmpty() && field.charAt(0) != ':') {
            return false;
        }
        String rest = field.isEmpty() ? "" : field.substring(afterComments(field));
        int length = NO_PART_OF_A_NAME.indexIn(rest);
        if (length < 0 && !whole) {
            return true;
        }
        String server = CharMatcher.anyOf("\"\\").removeFrom(length < 0 ? rest : rest.substring(0, length));
        // An encoded word, or a letter beyond ASCII, may turn into our name in a reader that decodes it.
        return CharMatcher.is('.').trimTrailingFrom(server).equalsIgnoreCase(ourName)
                || server.contains("=?")
                || !CharMatcher.ascii().matchesAllOf(server);
    }

    /** Past the colon, blanks and comments. */
    private static int afterComments(String field) {
        int depth = 0;
        boolean escaped = false;
        for (int at = 1; at < field.length(); at++) {
            char next = field.charAt(at);
            if (escaped) {
                escaped = false;
            } else if (next == '(') {
                depth++;
            } else if (depth > 0) {
                escaped = next == '\\';
                depth -= next == ')' ? 1 : 0;
            } else if (next > ' ' && next != '"') {
                return at;
            }
        }
        return field.length();
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
