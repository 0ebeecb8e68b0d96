package org.jamesdnsbl.core.content.container;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.james.mime4j.codec.Base64InputStream;
import org.apache.james.mime4j.codec.QuotedPrintableInputStream;
import org.jamesdnsbl.core.content.text.Charsets;
import org.jspecify.annotations.Nullable;

/** iCalendar (RFC 5545) and vCard (RFC 6350), and their older forms, which share one syntax of folded lines. */
final class CalendarOrCard implements Container {
    private static final Pattern TYPES =
            Pattern.compile("(?:text|application)/(?:x-)?(?:v?calendar|ics|vcard|directory)");
    private static final Set<String> EXTENSIONS = Set.of("ics", "ical", "icalendar", "ifb", "vcs", "vcf", "vcard");
    private static final Pattern FIRST_LINE =
            Pattern.compile("(?:\u00EF\u00BB\u00BF)?\\s*+BEGIN:V(?:CALENDAR|CARD)\\s", Pattern.CASE_INSENSITIVE);
    private static final Pattern URI = Pattern.compile("(?:https?|mailto|data):", Pattern.CASE_INSENSITIVE);

    private static final Set<String> LINKS = Set.of("URL", "ATTACH", "CONFERENCE", "SOURCE", "FBURL", "CALURI");

    /** Identifiers, which only look like names and addresses. */
    private static final Set<String> IDENTIFIERS =
            Set.of("UID", "PRODID", "TZID", "RELATED-TO", "X-WR-RELCALID", "X-ABUID", "VERSION", "GEO");

    /** Here base64 is a picture, a sound or a key, if it is nothing that we know. */
    private static final Set<String> MEDIA = Set.of("PHOTO", "LOGO", "SOUND", "KEY", "IMAGE");

    @Override
    public boolean recognises(FileLabel label, String head) {
        return label.hasExtension(EXTENSIONS)
                || (!label.type().equals("text/plain")
                        && TYPES.matcher(label.type()).matches())
                || FIRST_LINE.matcher(head).lookingAt();
    }

    @Override
    public int maxBytes() {
        return 8 * MEGABYTE;
    }

    @Override
    public boolean replacesPlainText() {
        return true;
    }

    /** Lines are unfolded as bytes, since a fold may lie within a character. */
    @Override
    public void read(HeldFile cut, Contents contents) throws IOException {
        HeldFile file = cut.withWholeWords();
        Charset wide = wideCharset(file);
        String bytes = wide == null
                ? file.text(0, file.length(), ISO_8859_1)
                : new String(file.text(0, file.length(), wide).getBytes(UTF_8), ISO_8859_1);
        Charset labelled = Charsets.forLabel(file.label().charset());
        ContentLines lines = new ContentLines(bytes);
        for (ContentLines.Line line = lines.next(); line != null; line = lines.next()) {
            read(line, wide == null && Charsets.extendsAscii(labelled) ? labelled : UTF_8, contents);
        }
    }

    private static void read(ContentLines.Line line, Charset ofFile, Contents contents) throws IOException {
        for (String parameter : line.parameters().values()) {
            if (URI.matcher(parameter).lookingAt()) {
                contents.link().read(parameter);
            }
        }
        contents.prose().read(line.parameter("EMAIL"));
        InputStream value = new ByteArrayInputStream(line.value().getBytes(ISO_8859_1));
        if (line.isBase64()) {
            contents.file(label(line), new Base64InputStream(value));
            return;
        }
        byte[] bytes = (line.isQuotedPrintable() ? new QuotedPrintableInputStream(value) : value).readAllBytes();
        String charset = line.parameter("CHARSET");
        String text = unescape(new String(bytes, charset.isEmpty() ? ofFile : Charsets.forLabel(charset)));
        if (LINKS.contains(line.name()) || text.regionMatches(true, 0, "data:", 0, 5)) {
            contents.link().read(text);
            if (text.indexOf(' ') >= 0) {
                contents.urls().read(text);
            }
        } else if (line.name().equals("X-ALT-DESC") || line.parameter("FMTTYPE").equalsIgnoreCase("text/html")) {
            contents.html().read(text);
        } else {
            (IDENTIFIERS.contains(line.name()) ? contents.urls() : contents.prose()).read(text);
        }
    }

    private static FileLabel label(ContentLines.Line line) {
        String type = MEDIA.contains(line.name()) ? "application/octet-stream" : line.parameter("FMTTYPE");
        return FileLabel.of(
                type,
                line.parameter("CHARSET"),
                List.of(line.parameter("X-FILENAME"), line.parameter("FILENAME"), line.parameter("X-APPLE-FILENAME")));
    }

    private static String unescape(String text) {
        if (text.indexOf('\\') < 0) {
            return text;
        }
        StringBuilder plain = new StringBuilder(text.length());
        int i = 0;
        while (i < text.length()) {
            char c = text.charAt(i++);
            char next = i < text.length() ? text.charAt(i) : ' ';
            if (c == '\\' && "nN\\,;:".indexOf(next) >= 0) {
                c = next == 'n' || next == 'N' ? '\n' : next;
                i++;
            }
            plain.append(c);
        }
        return plain.toString();
    }

    private static @Nullable Charset wideCharset(HeldFile file) {
        if (file.has("\u00FF\u00FE", 0) || file.has("\u00FE\u00FF", 0)) {
            return UTF_16;
        }
        return file.has("B\0E\0", 0) ? UTF_16LE : file.has("\0B\0E", 0) ? UTF_16BE : null;
    }
}
