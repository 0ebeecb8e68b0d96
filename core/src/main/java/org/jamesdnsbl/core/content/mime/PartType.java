package org.jamesdnsbl.core.content.mime;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jamesdnsbl.core.content.container.FileLabel;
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
        FileLabel label,
        @Nullable String boundary,
        boolean isDigest,
        boolean joinsLines) {
    static final PartType PLAIN_TEXT = of(new FileLabel("text/plain", "", List.of()));

    private static final Set<String> PAGES = Set.of("htm", "html", "shtm", "shtml", "xht", "xhtml", "hta");
    private static final Set<String> MESSAGES = Set.of("eml", "mht", "mhtml");
    private static final Set<String> TEXTS = Set.of("txt");

    enum Kind {
        TEXT,
        HTML,
        MESSAGE,
        BINARY,
        /** A file with no type. It is read as text unless it turns out to be something else. */
        UNKNOWN
    }

    enum Encoding {
        NONE,
        BASE64,
        QUOTED_PRINTABLE,
        UUENCODE
    }

    /** For a file that is no MIME part. */
    static PartType of(FileLabel label) {
        return new PartType(
                kind(label, label.type().isEmpty() ? Kind.UNKNOWN : kind(label.type())),
                Encoding.NONE,
                label,
                null,
                false,
                false);
    }

    static PartType of(FieldValue type, FieldValue encoding, FieldValue disposition, boolean inDigest) {
        String media = type.value().isEmpty() && inDigest ? "message/rfc822" : type.value();
        String boundary =
                media.startsWith("multipart/") ? type.parameter("boundary").stripTrailing() : "";
        List<String> names = new ArrayList<>(disposition.spellings("filename"));
        names.addAll(type.spellings("name"));
        names.replaceAll(EncodedWords::decode);
        FileLabel label = FileLabel.of(media, type.parameter("charset"), names);
        return new PartType(
                kind(label, kind(media)),
                encoding(encoding.value()),
                label,
                boundary.isEmpty() ? null : boundary,
                media.equals("multipart/digest"),
                type.parameter("format").equalsIgnoreCase("flowed")
                        && type.parameter("delsp").equalsIgnoreCase("yes"));
    }

    PartType as(Kind other) {
        return new PartType(other, encoding, label, boundary, isDigest, joinsLines);
    }

    /** Clients open an attachment by its name, whatever type it claims. */
    private static Kind kind(FileLabel label, Kind byType) {
        if (byType == Kind.HTML || byType == Kind.MESSAGE) {
            return byType;
        } else if (label.hasExtension(PAGES)) {
            return Kind.HTML;
        } else if (byType != Kind.TEXT && label.hasExtension(MESSAGES)) {
            return Kind.MESSAGE;
        }
        return label.hasExtension(TEXTS) ? Kind.TEXT : byType;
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
