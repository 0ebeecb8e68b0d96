package org.jamesdnsbl.core.dkim;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.primitives.Longs;
import java.util.Base64;
import java.util.List;
import org.jamesdnsbl.core.address.Domains;
import org.jamesdnsbl.core.dkim.DkimVerdict.Result;
import org.jamesdnsbl.core.dns.DnsNames;

/** One {@code DKIM-Signature} field that is well-formed (RFC 6376, 3.5 and 6.1.1). */
final class DkimSignature {
    static final String FIELD_NAME = "dkim-signature";
    static final long NO_LIMIT = -1;

    private static final int MAX_BYTES = 16 << 10;
    private static final int TAG_LENGTH = 8;
    private static final CharMatcher DIGIT = CharMatcher.inRange('0', '9');

    private final String field;
    private final String domain;
    private final String selector;
    private final String identityDomain;
    private final boolean ed25519;
    private final boolean relaxedHeader;
    private final boolean relaxedBody;
    private final List<String> signedFields;
    private final byte[] value;
    private final byte[] bodyHash;
    private final long bodyLength;
    private final long expires;

    private DkimSignature(String field, TagList tags) throws UnusableException {
        this.field = field;
        require(tags.required("v").equals("1"), "unknown version");
        domain = name(tags.required("d"));
        selector = name(tags.required("s"));
        String algorithm = Ascii.toLowerCase(tags.required("a"));
        ed25519 = algorithm.equals("ed25519-sha256");
        require(ed25519 || algorithm.equals("rsa-sha256"), "weak or unknown algorithm");
        List<String> forms = Splitter.on('/').splitToList(Ascii.toLowerCase(tags.get("c", "simple")));
        require(forms.size() <= 2 && List.of("simple", "relaxed").containsAll(forms), "unknown canonical form");
        relaxedHeader = forms.get(0).equals("relaxed");
        relaxedBody = forms.size() == 2 && forms.get(1).equals("relaxed");
        signedFields = tags.list("h", "");
        require(signedFields.contains("from"), "From is not signed");
        require(
                tags.list("q", "dns/txt").stream().anyMatch(List.of("dns/txt", "dns")::contains),
                "unknown query method");
        String identity = tags.get("i", "@" + domain);
        identityDomain = name(identity.substring(identity.lastIndexOf('@') + 1));
        require(
                identity.contains("@") && ("." + identityDomain).endsWith("." + domain),
                "the identity lies outside the domain");
        value = tags.base64("b");
        bodyHash = tags.base64("bh");
        bodyLength = number(tags, "l", NO_LIMIT);
        expires = number(tags, "x", Long.MAX_VALUE);
        require(number(tags, "t", 0) <= expires, "it expires before it was made");
    }

    static DkimSignature parse(String field) throws UnusableException {
        return new DkimSignature(field, tagsOf(field));
    }

    private static TagList tagsOf(String field) throws UnusableException {
        require(field.length() <= MAX_BYTES, "the signature is too long");
        return TagList.parse(HeaderFields.value(field), "signature");
    }

    /** The verdict on a field that {@link #parse} refused, which names its signer if that can be read. */
    static DkimVerdict refused(String field, String why) {
        try {
            TagList tags = tagsOf(field);
            return new DkimVerdict(Result.PERMERROR, name(tags.required("d")), name(tags.required("s")), "", why);
        } catch (UnusableException e) {
            return DkimVerdict.unreadable(why);
        }
    }

    private static String name(String text) throws UnusableException {
        String name = Domains.toAscii(text).orElse("");
        require(DnsNames.isPlain(name), "malformed domain or selector");
        return name;
    }

    private static long number(TagList tags, String tag, long absent) throws UnusableException {
        if (!tags.has(tag)) {
            return absent;
        }
        String digits = tags.required(tag);
        require(!digits.isEmpty() && DIGIT.matchesAllOf(digits), "malformed tag " + tag);
        Long number = Longs.tryParse(digits);
        return number == null ? Long.MAX_VALUE : number;
    }

    private static void require(boolean condition, String otherwise) throws UnusableException {
        if (!condition) {
            throw new UnusableException(otherwise);
        }
    }

    DkimVerdict verdict(Result result, String detail) {
        String encoded = Base64.getEncoder().encodeToString(value);
        return new DkimVerdict(
                result, domain, selector, encoded.substring(0, Math.min(TAG_LENGTH, encoded.length())), detail);
    }

    String keyName() {
        return selector + "._domainkey." + domain;
    }

    String field() {
        return field;
    }

    boolean isForSubdomain() {
        return !identityDomain.equals(domain);
    }

    boolean isEd25519() {
        return ed25519;
    }

    boolean hasRelaxedHeader() {
        return relaxedHeader;
    }

    boolean hasRelaxedBody() {
        return relaxedBody;
    }

    /** In lower case. */
    List<String> signedFields() {
        return signedFields;
    }

    byte[] value() {
        return value;
    }

    byte[] bodyHash() {
        return bodyHash;
    }

    long bodyLength() {
        return bodyLength;
    }

    /** In seconds since 1970. */
    long expires() {
        return expires;
    }
}
