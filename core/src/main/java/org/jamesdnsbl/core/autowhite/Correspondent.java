package org.jamesdnsbl.core.autowhite;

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
        int gap = Math.max(text.lastIndexOf(' '), text.lastIndexOf('\t'));
        String time = text.substring(gap + 1);
        if (gap < 0 || time.length() > MAX_DIGITS || !isDigits(time)) {
            return Optional.empty();
        }
        String address = text.substring(0, gap).strip();
        if (address.startsWith("#") || (address.indexOf(' ') >= 0 && !address.startsWith("\""))) {
            return Optional.empty();
        }
        return keyOf(Address.of(address)).map(key -> new Correspondent(key, Long.parseLong(time)));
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

    private static boolean isDigits(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) < '0' || text.charAt(i) > '9') {
                return false;
            }
        }
        return true;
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
