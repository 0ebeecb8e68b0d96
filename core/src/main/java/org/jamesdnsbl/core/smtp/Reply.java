package org.jamesdnsbl.core.smtp;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jamesdnsbl.core.support.Printable;
import org.jspecify.annotations.Nullable;

/**
 * A peer's answer to one command.
 *
 * @param enhancedCode such as {@code 5.1.1} (RFC 3463), if the reply began with one
 * @param text all lines as one printable line, without the codes
 */
public record Reply(int code, @Nullable String enhancedCode, String text) {
    private static final Pattern ENHANCED_CODE = Pattern.compile("\\s*([245]\\.\\d{1,3}\\.\\d{1,3})(?:\\s+|$)");
    private static final Set<String> SENDER_AUTHENTICATION = Set.of("5.7.23", "5.7.24", "5.7.25", "5.7.26");

    static Reply of(int code, List<String> lines) {
        String enhancedCode = null;
        List<String> texts = new ArrayList<>(lines.size());
        for (String line : lines) {
            Matcher start = ENHANCED_CODE.matcher(line);
            boolean coded = start.lookingAt();
            if (coded && enhancedCode == null) {
                enhancedCode = start.group(1);
            }
            texts.add(coded ? line.substring(start.end()) : line);
        }
        return new Reply(code, enhancedCode, Printable.line(String.join(" ", texts)));
    }

    /** 2xx. The 354 that answers DATA is none of positive, transient and permanent. */
    public boolean isPositive() {
        return code / 100 == 2;
    }

    public boolean isTransient() {
        return code / 100 == 4;
    }

    public boolean isPermanent() {
        return code / 100 == 5;
    }

    /** Whether the peer faults our address for failing SPF or reverse DNS (RFC 7372), as a backup MX often does. */
    public boolean isAboutUs() {
        return isPermanent() && enhancedCode != null && SENDER_AUTHENTICATION.contains(enhancedCode);
    }

    @Override
    public String toString() {
        return (code + (enhancedCode == null ? "" : " " + enhancedCode) + " " + text).strip();
    }
}
