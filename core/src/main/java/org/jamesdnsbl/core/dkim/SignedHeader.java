package org.jamesdnsbl.core.dkim;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.base.Ascii;
import java.security.MessageDigest;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The hash of what a signature signs (RFC 6376, 3.7). */
final class SignedHeader {
    private SignedHeader() {}

    static byte[] hash(HeaderFields header, DkimSignature signature) {
        MessageDigest digest = BodyHash.sha256();
        Map<String, Integer> used = new HashMap<>();
        for (String name : signature.signedFields()) {
            List<String> fields = header.named(name);
            if (name.equals(DkimSignature.FIELD_NAME)) {
                fields = fields.stream()
                        .filter(other -> !other.equals(signature.field()))
                        .toList();
            }
            // Section 5.4.2: fields of one name are taken from the bottom up.
            int index = fields.size() - used.merge(name, 1, Integer::sum);
            if (index >= 0) {
                digest.update(canonical(fields.get(index), signature));
                digest.update((byte) '\r');
                digest.update((byte) '\n');
            }
        }
        return digest.digest(canonical(withoutValue(signature.field()), signature));
    }

    private static byte[] canonical(String field, DkimSignature signature) {
        return (signature.hasRelaxedHeader() ? relaxed(field) : field).getBytes(ISO_8859_1);
    }

    private static String relaxed(String field) {
        int colon = field.indexOf(':');
        StringBuilder text = new StringBuilder(field.length())
                .append(Ascii.toLowerCase(field.substring(0, colon).stripTrailing()))
                .append(':');
        int start = text.length();
        boolean blank = false;
        for (int i = colon + 1; i < field.length(); i++) {
            char character = field.charAt(i);
            if (HeaderFields.isBlank(character)
                    || character == '\n'
                    || (character == '\r' && field.startsWith("\n", i + 1))) {
                blank = true;
            } else {
                if (blank && text.length() > start) {
                    text.append(' ');
                }
                text.append(character);
                blank = false;
            }
        }
        return text.toString();
    }

    /** The signature's own field, with the value of {@code b=} taken out. */
    private static String withoutValue(String field) {
        int start = field.indexOf(':') + 1;
        for (int equals = field.indexOf('=', start); equals >= 0; equals = field.indexOf('=', start)) {
            int semicolon = field.indexOf(';', equals);
            int end = semicolon < 0 ? field.length() : semicolon;
            if (field.substring(start, equals).strip().equals("b")) {
                return field.substring(0, equals + 1) + field.substring(end);
            }
            start = end + 1;
        }
        return field;
    }
}
