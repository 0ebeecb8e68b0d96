package org.jamesdnsbl.core.content.mime;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * How a part is to be read.
 *
 * @param boundary null unless the part is a multipart that has one
 * @param joinsLines for {@code format=flowed; delsp=yes}, which may break a line in the middle of a URL (RFC 3676)
 */
record PartType(
        Kind kind,
        Encoding encoding,
        String charset,
        @Nullable String boundary,
        boolean isDigest,
        boolean joinsLines) {
    static final PartType PLAIN_TEXT = of(Kind.TEXT);

    enum Kind {
        TEXT,
        HTML,
        MESSAGE,
        BINARY;

        /** Clients open an attachment by its name, whatever type it claims. */
        static Kind ofFile(String name) {
            return switch (name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT)) {
                case "txt" -> TEXT;
                case "htm", "html", "shtml", "xhtml" -> HTML;
                case "eml", "mht", "mhtml" -> MESSAGE;
                default -> BINARY;
            };
        }
    }

    enum Encoding {
        NONE,
        BASE64,
        QUOTED_PRINTABLE,
        UUENCODE
    }

    static PartType of(Kind kind) {
        return new PartType(kind, Encoding.NONE, "", null, false, false);
    }

    static PartType of(FieldValue type, FieldValue encoding, FieldValue disposition, boolean inDigest) {
        String media = type.value().isEmpty() && inDigest ? "message/rfc822" : type.value();
        String boundary =
                media.startsWith("multipart/") ? type.parameter("boundary").stripTrailing() : "";
        Kind kind = kind(media);
        if (kind == Kind.BINARY) {
            String fileName = disposition.parameter("filename");
            kind = Kind.ofFile(fileName.isEmpty() ? type.parameter("name") : fileName);
        }
        return new PartType(
                kind,
                encoding(encoding.value()),
                type.parameter("charset"),
                boundary.isEmpty() ? null : boundary,
                media.equals("multipart/digest"),
                type.parameter("format").equalsIgnoreCase("flowed")
                        && type.parameter("delsp").equalsIgnoreCase("yes"));
    }

    private static Kind kind(String media) {
        return switch (media) {
            case "text/html", "text/x-amp-html", "application/xhtml+xml" -> Kind.HTML;
            case "message/rfc822", "message/global", "message/news" -> Kind.MESSAGE;
            // A type that cannot be understood means text (RFC 2045, 5.2).
            default ->
                media.startsWith("text/") || media.startsWith("multipart/") || !media.contains("/")
                        ? Kind.TEXT
                        : Kind.BINARY;
        };
    }

    private static Encoding encoding(String name) {
        return switch (name) {
            case "base64" -> Encoding.BASE64;
            case "quoted-printable" -> Encoding.QUOTED_PRINTABLE;
            case "uuencode", "x-uuencode", "uue", "x-uue" -> Encoding.UUENCODE;
            default -> Encoding.NONE;
        };
    }
}
