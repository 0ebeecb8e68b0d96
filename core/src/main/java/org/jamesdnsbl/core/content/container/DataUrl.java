package org.jamesdnsbl.core.content.container;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.james.mime4j.codec.Base64InputStream;

/** What follows {@code data:} in a link: {@code text/html;charset=utf-8;base64,PGEg...} (RFC 2397). */
final class DataUrl implements Container {
    private static final Pattern CHARSET = Pattern.compile("; *+charset=\"?([\\w.:-]{1,40})");
    private static final Pattern BASE64 = Pattern.compile("; *+base64 *+$");

    /** It is no attachment. */
    @Override
    public boolean recognises(FileLabel label, String head) {
        return false;
    }

    @Override
    public int maxBytes() {
        return MEGABYTE;
    }

    @Override
    public void read(HeldFile url, Contents contents) throws IOException {
        int comma = url.indexOf(",", 0, url.length());
        if (comma < 0) {
            throw new IOException("it has no content");
        }
        String header = url.text(0, comma, ISO_8859_1).toLowerCase(Locale.ROOT);
        HeldFile plain = Unpacked.by(out -> unescape(url, comma + 1, out), contents);
        HeldFile data = Unpacked.by(
                        out -> {
                            InputStream in = plain.open(0, plain.length());
                            (BASE64.matcher(header).find() ? new Base64InputStream(in) : in).transferTo(out);
                            if (!url.isWhole()) {
                                throw new IOException("it is cut off");
                            }
                        },
                        contents)
                .withWholeWords();
        String type = header.split(";", 2)[0].strip();
        if (type.endsWith("script") || type.endsWith("css") || type.endsWith("json")) {
            contents.urls().read(data.text(0, data.length(), UTF_8));
        } else {
            Matcher charset = CHARSET.matcher(header);
            contents.file(
                    new FileLabel(type, charset.find() ? charset.group(1) : "", List.of()),
                    data.open(0, data.length()));
        }
    }

    private static void unescape(HeldFile url, int from, OutputStream out) throws IOException {
        int i = from;
        while (i < url.length()) {
            if (url.at(i) == '%' && HexFormat.isHexDigit(url.at(i + 1)) && HexFormat.isHexDigit(url.at(i + 2))) {
                out.write(HexFormat.fromHexDigit(url.at(i + 1)) << 4 | HexFormat.fromHexDigit(url.at(i + 2)));
                i += 3;
            } else {
                out.write(url.at(i++));
            }
        }
    }
}
