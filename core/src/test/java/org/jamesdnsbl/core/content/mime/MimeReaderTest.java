package org.jamesdnsbl.core.content.mime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.jamesdnsbl.core.content.Mails.BAD;
import static org.jamesdnsbl.core.content.Mails.LINK;
import static org.jamesdnsbl.core.content.Mails.base64;
import static org.jamesdnsbl.core.content.Mails.hosts;
import static org.jamesdnsbl.core.content.Mails.html;
import static org.jamesdnsbl.core.content.Mails.multipart;
import static org.jamesdnsbl.core.content.Mails.report;
import static org.jamesdnsbl.core.content.Mails.text;
import static org.junit.jupiter.api.Named.named;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.jamesdnsbl.core.content.ContentReport;
import org.jamesdnsbl.core.support.MessageBytes;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class MimeReaderTest {
    /** Its link is found only if the part is recognised and decoded. */
    private static final String ENCODED = base64("text/plain", LINK.getBytes(UTF_8));

    private static final String UU = DecodersTest.uuencoded(LINK.getBytes(UTF_8)) + "`\nend\n";
    private static final byte[] IMAGE = ("\u0089PNG\0 " + LINK).getBytes(ISO_8859_1);

    static Stream<Named<String>> messagesWithTheLink() {
        return Stream.of(
                named("mbox line", "From ann@example.org  Mon Jan  1 00:00:00 2001\n" + ENCODED),
                named("CRLF", multipart("b", text("hi"), ENCODED).replace("\n", "\r\n")),
                named("attached message", multipart("b", "Content-Type: message/rfc822\n\nFrom: a@b.com\n" + ENCODED)),
                named(
                        "encoded attached message",
                        base64("message/rfc822", multipart("b", ENCODED).getBytes(UTF_8))),
                named("digest", multipart("b", "\n" + ENCODED).replace("mixed", "digest")),
                named(
                        "HTML by its name",
                        base64(
                                "application/octet-stream; name*=utf-8''x%2EHTM",
                                "<a href=bad.example.net>".getBytes(UTF_8))),
                named("subject", "Subject: z.com " + LINK + "\n\nhi"),
                named("subject with no body", "Subject: =?utf-8?Q?http://bad.exa?=\n =?latin1?b?bXBsZS5uZXQ=?="),
                named("subject of an attached message", "Content-Type: message/rfc822\n\nSubject: " + LINK + "\n\nhi"),
                named(
                        "subject that is cut off",
                        "Subject: " + LINK + " x".repeat(32_740) + "\n http://shop.co" + "m".repeat(4000)),
                named("HTML by its first bytes", base64("image/gif", "<html><a href=bad.example.net>".getBytes(UTF_8))),
                named(
                        "HTML by a second name",
                        base64(
                                "text/plain; name=a.txt; name*=''a.htm.%20",
                                "<a href=bad.ex&#97;mple.net class=z.com>".getBytes(UTF_8))),
                named("text that begins like a PDF", text("%PDF-1.4\n" + LINK)),
                named(
                        "flowed and quoted",
                        "Content-Type: text/plain; format=flowed; DelSp=yes\n\n> http://bad.exa \n> mple.net"),
                named("uuencode in text", text("begin 644 note\n" + UU)),
                named("uuencode as the encoding", "Content-Transfer-Encoding: x-uuencode\n\nbegin 644 x\n" + UU),
                named("false begin", text("begin 644 x\n" + LINK)),
                named("link that is valid uuencode", text("begin 644 x\n2 HTTP://BAD.EXAMPLE.NET/\n")),
                named("flowed", "Content-Type: text/plain; format=flowed; DelSp=yes\n\nhttp://bad.exa \nmple.net"),
                named("footer after base64", base64("text/html", "hi".getBytes(UTF_8)) + "-- \n" + LINK),
                named("boundary that extends its parent's", multipart("b", multipart("b--1", ENCODED))),
                named("boundary equal to its parent's", multipart("b", multipart("b", text("hi")), ENCODED)),
                named(
                        "boundary in sections",
                        multipart("ab", ENCODED).replace("boundary=\"ab\"", "boundary*1=b;\n boundary*0=a")),
                named("boundary with blanks after it", multipart("b", ENCODED).replace("--b\n", "--b \t\n")),
                named(
                        "inner multipart never closed",
                        multipart("a", multipart("b", text("hi")).replace("--b--", ""), ENCODED)),
                named("no closing boundary", multipart("b", ENCODED).replace("--b--", "")),
                named("boundary never comes", "Content-Type: multipart/mixed; boundary=b\n\n" + LINK),
                named("encoded, with no parts", base64("multipart/mixed; boundary=b", LINK.getBytes(UTF_8))),
                named("no boundary given", "Content-Type: multipart/mixed\n\n" + LINK),
                named("no semicolon", multipart("b", ENCODED).replace("mixed;", "mixed")),
                named("comments and case", ENCODED.replace("Encoding: base64", "ENCODING : (x) Base64 (y)")),
                named("no empty line before the parts", multipart("b", ENCODED).replaceFirst("\n\n", "\n")),
                named("no header", LINK),
                named("stray line in the header", "not a field\n" + ENCODED),
                named("unreadable type", "Content-Type: ;;\n\n" + LINK),
                named("huge header", "X-Pad: " + "x".repeat(100_000) + "\n" + "X: y\n".repeat(20_000) + ENCODED),
                named("deepest nesting", nested(ScanLimits.MAX_DEPTH)),
                named("most parts", parts(ScanLimits.MAX_PARTS)));
    }

    @ParameterizedTest
    @MethodSource("messagesWithTheLink")
    void findsTheLink(String message) {
        assertThat(report(message)).isEqualTo(new ContentReport(List.of(BAD), 0, null));
    }

    @Test
    void skipsHeadersAndBinaries() {
        assertThat(hosts("List-Help:\n <" + LINK + ">\n"
                        + multipart(
                                "b",
                                base64("image/png", IMAGE),
                                "Content-Type: message/rfc822\n\nComments: " + LINK + "\n\nhi",
                                text("begin 644 picture\n" + DecodersTest.uuencoded(IMAGE) + "`\nend"))))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "utf-16, UTF-16",
        "utf-16, UTF-16LE",
        "us-ascii, x-UTF-16LE-BOM",
        "utf-32, UTF-32",
        "ibm037, IBM037",
        "latin1, ISO-8859-1",
        "us-ascii, UTF-8",
        "'', ISO-8859-1",
        "default_charset, UTF-8",
        "utf-16, UTF-8",
        "gb18030, GB18030"
    })
    void readsCharsetsWhateverTheLabel(String label, String charset) {
        ContentReport report = report(
                base64("text/html; charset=" + label, "<xq> http://bücher.com/".getBytes(Charset.forName(charset))));
        assertThat(report).isEqualTo(new ContentReport(List.of("xn--bcher-kva.com"), 1, null));
    }

    @ParameterizedTest
    @CsvSource({
        "text/html, <meta charset=koi8-r>, KOI8-R",
        "text/html, <META content='text/html; charset=cp1251'>, windows-1251",
        "text/html, <meta charset=utf-16>, UTF-8",
        "text/html; charset=utf-8, <meta charset=koi8-r>, UTF-8",
        "text/html, '', ISO-2022-JP",
        "text/plain, '', ISO-2022-JP"
    })
    void withNoLabelAMetaOrAnEscapeGivesTheCharset(String type, String meta, String charset) {
        for (int padding = 1000; padding < 1030; padding++) {
            byte[] page = (" ".repeat(padding) + meta + " http://рф.com/").getBytes(Charset.forName(charset));

            assertThat(hosts(base64(type, page))).containsExactly("xn--p1ai.com");
        }
    }

    @Test
    void noCharsetChokesOnNoise() {
        byte[] noise = new byte[3000];
        new Random(1).nextBytes(noise);
        for (String charset : Charset.availableCharsets().keySet()) {
            assertThat(hosts(multipart("b", base64("text/html; charset=" + charset, noise), ENCODED)))
                    .contains(BAD);
        }
    }

    @Test
    void namesTheLimitThatAMessagePasses() {
        assertThat(report(nested(ScanLimits.MAX_DEPTH + 1)).scanLimit()).contains("depth limit of 100");
        assertThat(report("Content-Type: message/rfc822\n\n".repeat(5000)).scanLimit())
                .contains("depth limit");
        assertThat(report(parts(ScanLimits.MAX_PARTS + 1)).scanLimit()).contains("10000 MIME parts");
        assertThat(report("Content-Type: text/plain" + ";\n a=b".repeat(20_000)).scanLimit())
                .contains("Content-Type header");
        assertThat(report(multipart("b".repeat(1001), ENCODED)).scanLimit()).contains("boundary");
    }

    @Test
    void everyLayerOfEncodingCountsTowardsTheDecodedSize() {
        String layer = "Content-Type: message/rfc822\nContent-Transfer-Encoding: quoted-printable\n\n";
        String message = layer.repeat(90) + "Content-Type: image/png\n\n" + "x".repeat(2 << 20);
        assertThat(report(message).scanLimit()).contains("decoded size", "150 MB");
    }

    @Property(seed = "1", tries = 500)
    void noDamageToOnePartHidesTheNext(@ForAll Random random) {
        List<String> samples = List.of(
                multipart("b", ENCODED, text("begin 644 x.eml\n" + UU)),
                "Content-Type: text/html; charset*0*=a'b'%75tf-7\nContent-Transfer-Encoding: quoted-printable\n\n=3Ca +AGg-",
                html("<a href='http://[::1]/%e4%b8%ad&amp;'>ü.中国<!-- &#x2e; --><script>http://0x1.2</script>"));
        byte[] part = samples.get(random.nextInt(samples.size())).getBytes(UTF_8);
        for (int i = random.nextInt(12); i > 0; i--) {
            part[random.nextInt(part.length)] =
                    random.nextBoolean() ? (byte) random.nextInt() : part[random.nextInt(part.length)];
        }
        String message = multipart("outer", new String(part, ISO_8859_1), text("last.example.org"));
        assertThat(report(MessageBytes.of(message.getBytes(ISO_8859_1))).hosts())
                .contains("last.example.org");
    }

    private static String nested(int depth) {
        String message = ENCODED;
        for (int i = 0; i < depth; i++) {
            message = multipart("b" + i, message);
        }
        return message;
    }

    /** The message itself and the part with the link count too. */
    private static String parts(int count) {
        return multipart("b", "\n--b\n".repeat(count - 2) + ENCODED);
    }
}
