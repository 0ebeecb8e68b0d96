package org.jamesdnsbl.core.dmarc;

import com.google.common.base.Ascii;
import com.google.common.base.Splitter;
import com.google.common.primitives.Ints;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** A policy record (RFC 9989, 4.7). A tag that is unknown or malformed is passed over, and the first of two counts. */
final class DmarcRecord {
    private static final Pattern VERSION = Pattern.compile("[ \t]*+[vV][ \t]*+=[ \t]*+DMARC1[ \t]*+(;|$)");
    private static final Pattern REPORT_URI = Pattern.compile("(^|,)[ \t]*+[a-z][a-z0-9+.-]*+:[^, \t]");
    private static final int ALL = 100;

    private final Map<String, String> tags = new HashMap<>();

    private DmarcRecord(String text) {
        for (String tag : Splitter.on(';').split(Ascii.toLowerCase(text))) {
            int equals = tag.indexOf('=');
            if (equals > 0) {
                tags.putIfAbsent(
                        tag.substring(0, equals).strip(),
                        tag.substring(equals + 1).strip());
            }
        }
    }

    /** The one record among a name's TXT strings. Two count as none (section 4.10). */
    static Optional<DmarcRecord> among(List<String> texts) {
        List<String> records =
                texts.stream().filter(text -> VERSION.matcher(text).lookingAt()).toList();
        return records.size() == 1 ? Optional.of(new DmarcRecord(records.get(0))) : Optional.empty();
    }

    /** Section 4.10.1: one with a bad policy still counts, as {@code p=none}, if it asks for reports. */
    boolean isUsable() {
        return hasValidPolicies()
                || REPORT_URI.matcher(tags.getOrDefault("rua", "")).find();
    }

    private boolean hasValidPolicies() {
        return stated("p").isPresent()
                && (!tags.containsKey("sp") || stated("sp").isPresent())
                && (!tags.containsKey("np") || stated("np").isPresent());
    }

    DmarcPolicy forItself() {
        return inForce(stated("p"));
    }

    DmarcPolicy forSubdomain() {
        return inForce(stated("sp").or(() -> stated("p")));
    }

    DmarcPolicy forMissingSubdomain() {
        return stated("np").isPresent() ? inForce(stated("np")) : forSubdomain();
    }

    private DmarcPolicy inForce(Optional<DmarcPolicy> stated) {
        DmarcPolicy policy = hasValidPolicies() ? stated.orElse(DmarcPolicy.NONE) : DmarcPolicy.NONE;
        // pct is RFC 7489's way to say that a domain is testing, and is still published.
        Integer percent = Ints.tryParse(tags.getOrDefault("pct", ""));
        return is("t", "y") || (percent != null && percent >= 0 && percent < ALL) ? policy.softened() : policy;
    }

    private Optional<DmarcPolicy> stated(String tag) {
        return switch (tags.getOrDefault(tag, "")) {
            case "none" -> Optional.of(DmarcPolicy.NONE);
            case "quarantine" -> Optional.of(DmarcPolicy.QUARANTINE);
            case "reject" -> Optional.of(DmarcPolicy.REJECT);
            default -> Optional.empty();
        };
    }

    boolean isStrictForDkim() {
        return is("adkim", "s");
    }

    boolean isStrictForSpf() {
        return is("aspf", "s");
    }

    boolean isPublicSuffix() {
        return is("psd", "y");
    }

    /** Whether it says on which side of an organisation's edge it stands, which ends a walk. */
    boolean marksEdge() {
        return isPublicSuffix() || is("psd", "n");
    }

    private boolean is(String tag, String value) {
        return value.equals(tags.get(tag));
    }
}
