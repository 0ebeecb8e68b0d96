package org.jamesdnsbl.core.autowhite;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Optional;
import org.jamesdnsbl.core.address.Address;

/**
 * One line of an autowhite file.
 *
 * @param address as {@link Address#key}, without a BATV tag
 * @param lastMessage seconds since 1970
 */
public record Correspondent(String address, long lastMessage) {
    /** More than SMTP allows (RFC 5321, 4.5.3.1.3). */
    static final int MAX_ADDRESS_BYTES = 255;

    /** A time in milliseconds, which would never expire, has more. */
    private static final int MAX_DIGITS = 11;

    /** The form in which the address is stored, if it is one that a line can hold. */
    public static Optional<String> keyOf(Address address) {
        Address plain = address.withoutBatv();
        String key = plain.key();
        boolean fits = !plain.local().isEmpty()
                && !plain.domain().isEmpty()
                && !hasAny(plain.domain(), " \"<>,;")
                && key.getBytes(UTF_8).length <= MAX_ADDRESS_BYTES;
        for (int i = 0; fits && i < key.length(); i++) {
            char next = key.charAt(i);
            fits = next == ' ' || !(Character.isISOControl(next) || Character.isSpaceChar(next) || next == '\uFEFF');
        }
        return fits ? Optional.of(key) : Optional.empty();
    }

    /** Empty unless the line is an address, white space and a time. */
    static Optional<Correspondent> parse(String line) {
        String text = plain(line);
        int gap = text.length() - 1;
        while (gap >= 0 && text.charAt(gap) >= '0' && text.charAt(gap) <= '9') {
            gap--;
        }
        String time = text.substring(gap + 1);
        if (gap < 0 || time.length() > MAX_DIGITS || !Character.isWhitespace(text.charAt(gap))) {
            return Optional.empty();
        }
        String address = text.substring(0, gap).strip();
        if (address.startsWith("#") || (address.indexOf(' ') >= 0 && !address.startsWith("\""))) {
            return Optional.empty();
        }
        Optional<String> key = isPlainKey(address) ? Optional.of(address) : keyOf(Address.of(address));
        return key.isEmpty() ? Optional.empty() : Optional.of(new Correspondent(key.get(), Long.parseLong(time)));
    }

    /** Nearly every line holds its key as it stands. Seeing that in one pass makes a large file load much faster. */
    private static boolean isPlainKey(String address) {
        int at = address.indexOf('@');
        byte[] bytes = address.getBytes(ISO_8859_1);
        for (int i = 0; i < bytes.length; i++) {
            byte next = bytes[i];
            boolean alphanumeric = (next >= 'a' && next <= 'z') || (next >= '0' && next <= '9');
            if (!alphanumeric && i != at && next != '.' && next != '-' && next != '_' && next != '+') {
                return false;
            }
        }
        return at > 0 && at < bytes.length - 1 && bytes.length <= MAX_ADDRESS_BYTES && !address.endsWith(".");
    }

    static boolean isBlankOrComment(String line) {
        String text = plain(line);
        return text.isEmpty() || text.startsWith("#");
    }

    /** Without what editors and pasting leave behind: no-break spaces, and the marks of files that were joined. */
    private static String plain(String line) {
        return line.replace('\u00A0', ' ').replace('\uFEFF', ' ').strip();
    }

    /** The line, without its ending. */
    public String format() {
        int at = address.lastIndexOf('@');
        String local = address.substring(0, at);
        if (local.startsWith("#") || hasAny(local, " \"\\<")) {
            local = '"' + local.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
        }
        return local + address.substring(at) + " " + lastMessage;
    }

    private static boolean hasAny(String text, String characters) {
        for (int i = 0; i < characters.length(); i++) {
            if (text.indexOf(characters.charAt(i)) >= 0) {
                return true;
            }
        }
        return false;
    }
}
