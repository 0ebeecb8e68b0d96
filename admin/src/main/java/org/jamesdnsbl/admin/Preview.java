package org.jamesdnsbl.admin;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.jamesdnsbl.admin.Views.object;

import com.google.common.io.ByteStreams;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.james.mime4j.MimeException;
import org.apache.james.mime4j.codec.DecodeMonitor;
import org.apache.james.mime4j.codec.DecoderUtil;
import org.apache.james.mime4j.stream.BodyDescriptor;
import org.apache.james.mime4j.stream.EntityState;
import org.apache.james.mime4j.stream.Field;
import org.apache.james.mime4j.stream.MimeConfig;
import org.apache.james.mime4j.stream.MimeTokenStream;
import org.apache.james.mime4j.util.CharsetUtil;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jamesdnsbl.core.support.TextDecoder;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.Node;
import org.jsoup.nodes.TextNode;
import org.jsoup.select.NodeVisitor;

/** A message as plain text: the usual header fields, its text, and the names of its other parts. */
final class Preview {
    private static final int MAX_MESSAGE_BYTES = 8 << 20;
    private static final int MAX_PART_BYTES = 256 << 10;
    private static final int MAX_TEXT = 50_000;
    private static final int MAX_FIELD = 1000;
    /** Also bounds the depth, for which the parser needs the stack. */
    private static final int MAX_PARTS = 100;

    private static final Set<String> SHOWN = Set.of("from", "reply-to", "to", "cc", "date", "subject");
    private static final Pattern FILE_NAME =
            Pattern.compile("(?i)name\\*?\\s*=\\s*(?:\"([^\"]{1,200})|([^\\s;]{1,200}))");
    private static final Pattern CONTROLS = Pattern.compile("[\\p{Cc}\\u202A-\\u202E\\u2066-\\u2069&&[^\\n\\t]]");

    private final List<Map<String, Object>> fields = new ArrayList<>();
    private final List<String> attachments = new ArrayList<>();
    private final StringBuilder plain = new StringBuilder();
    private String html = "";
    private String fileName = "";
    private int parts;
    private boolean whole = true;

    private Preview() {}

    static Map<String, Object> of(MessageBytes message) {
        Preview preview = new Preview();
        try (InputStream in = message.open()) {
            preview.read(ByteStreams.limit(in, MAX_MESSAGE_BYTES));
        } catch (IOException | MimeException readAsFarAsItGoes) {
            preview.whole = false;
        }
        String text = preview.plain.toString().isBlank() ? textOf(preview.html) : preview.plain.toString();
        boolean whole = preview.whole && message.size() <= MAX_MESSAGE_BYTES && text.length() <= MAX_TEXT;
        return object(
                "fields",
                preview.fields,
                "text",
                clean(text, MAX_TEXT),
                "attachments",
                preview.attachments,
                "whole",
                whole);
    }

    private void read(InputStream message) throws IOException, MimeException {
        MimeTokenStream mime = new MimeTokenStream(MimeConfig.PERMISSIVE);
        mime.parse(message);
        for (EntityState state = mime.getState(); state != EntityState.T_END_OF_STREAM; state = mime.next()) {
            if (state == EntityState.T_START_HEADER) {
                fileName = "";
                if (++parts > MAX_PARTS) {
                    whole = false;
                    return;
                }
            } else if (state == EntityState.T_FIELD) {
                field(mime.getField());
            } else if (state == EntityState.T_BODY) {
                body(mime.getBodyDescriptor(), mime.getDecodedInputStream());
            }
        }
    }

    private void field(Field field) {
        String name = field.getName().toLowerCase(Locale.ROOT);
        if (parts == 1 && SHOWN.contains(name) && fields.size() < 2 * SHOWN.size()) {
            fields.add(object("name", field.getName(), "value", value(field)));
        } else if (name.equals("content-type") || name.equals("content-disposition")) {
            Matcher found = FILE_NAME.matcher(value(field));
            fileName = found.find() ? found.group(found.start(1) >= 0 ? 1 : 2) : fileName;
        }
    }

    private static String value(Field field) {
        String raw = new String(field.getRaw().toByteArray(), ISO_8859_1);
        String value = raw.substring(raw.indexOf(':') + 1, Math.min(raw.length(), raw.indexOf(':') + 4 * MAX_FIELD));
        String text =
                DecoderUtil.decodeEncodedWords(TextDecoder.decode(value.getBytes(ISO_8859_1)), DecodeMonitor.SILENT);
        return clean(text.replaceAll("\\s+", " "), MAX_FIELD);
    }

    private void body(BodyDescriptor part, InputStream content) throws IOException {
        boolean isHtml = part.getMimeType().equals("text/html");
        if (!fileName.isEmpty() || !(isHtml || part.getMimeType().equals("text/plain"))) {
            attachments.add(clean(fileName.isEmpty() ? part.getMimeType() : fileName, MAX_FIELD));
        } else if (isHtml && html.isEmpty()) {
            html = text(part, content);
        } else if (!isHtml && plain.length() <= MAX_TEXT) {
            plain.append(text(part, content)).append('\n');
        }
    }

    private String text(BodyDescriptor part, InputStream content) throws IOException {
        byte[] bytes = content.readNBytes(MAX_PART_BYTES);
        whole &= bytes.length < MAX_PART_BYTES;
        Charset charset = CharsetUtil.lookup(part.getCharset());
        return charset == null || charset.equals(US_ASCII) ? TextDecoder.decode(bytes) : new String(bytes, charset);
    }

    /** Each link's target follows its text, since the reader is deciding whether to trust the message. */
    private static String textOf(String html) {
        Document page = Jsoup.parse(html);
        StringBuilder text = new StringBuilder();
        page.body().traverse(new NodeVisitor() {
            @Override
            public void head(Node node, int depth) {
                if (node instanceof TextNode words) {
                    text.append(words.text());
                }
            }

            @Override
            public void tail(Node node, int depth) {
                if (node instanceof Element element && element.nameIs("a") && element.hasAttr("href")) {
                    text.append(" <").append(element.attr("href")).append('>');
                } else if (node instanceof Element element && (element.isBlock() || element.nameIs("br"))) {
                    text.append('\n');
                }
            }
        });
        return String.join("\n", text.toString().lines().map(String::strip).toList())
                .replaceAll("\n{3,}", "\n\n");
    }

    private static String clean(String text, int maxLength) {
        return CONTROLS.matcher(text.substring(0, Math.min(text.length(), maxLength)))
                .replaceAll("")
                .strip();
    }
}
