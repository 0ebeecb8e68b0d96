package org.jamesdnsbl.harness;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;

/**
 * A message that a primary accepted.
 *
 * @param sender empty for the null sender
 * @param text the bytes after dot-unstuffing, one ISO 8859-1 character each
 * @param secure whether it came over TLS
 */
public record Delivery(String sender, List<String> recipients, String text, boolean secure) {
    public byte[] bytes() {
        return text.getBytes(ISO_8859_1);
    }

    /** Whether the message ends with exactly these bytes, as it does when only trace headers were put in front. */
    public boolean endsWith(byte[] sent) {
        return text.endsWith(new String(sent, ISO_8859_1));
    }

    /** The unfolded values of a header field, in order. */
    public List<String> header(String name) {
        return text.split("\r\n\r\n", 2)[0]
                .replaceAll("\r\n(?=[ \t])", "")
                .lines()
                .filter(line -> line.regionMatches(true, 0, name + ":", 0, name.length() + 1))
                .map(line -> line.substring(name.length() + 1).strip())
                .toList();
    }
}
