package org.jamesdnsbl.core.content;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.jamesdnsbl.core.content.Mails.base64;
import static org.jamesdnsbl.core.content.Mails.html;
import static org.jamesdnsbl.core.content.Mails.multipart;
import static org.jamesdnsbl.core.content.Mails.text;
import static org.jamesdnsbl.core.content.container.Samples.annotation;
import static org.jamesdnsbl.core.content.container.Samples.attribute;
import static org.jamesdnsbl.core.content.container.Samples.invite;
import static org.jamesdnsbl.core.content.container.Samples.latin1;
import static org.jamesdnsbl.core.content.container.Samples.objectStream;
import static org.jamesdnsbl.core.content.container.Samples.pdf;
import static org.jamesdnsbl.core.content.container.Samples.properties;
import static org.jamesdnsbl.core.content.container.Samples.relationships;
import static org.jamesdnsbl.core.content.container.Samples.rtf;
import static org.jamesdnsbl.core.content.container.Samples.signed;
import static org.jamesdnsbl.core.content.container.Samples.svg;
import static org.jamesdnsbl.core.content.container.Samples.tnef;
import static org.jamesdnsbl.core.content.container.Samples.zip;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.google.common.primitives.Bytes;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.jamesdnsbl.core.support.MessageBytes;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Damages a sample of each format at random. Whatever results, the scan ends without an exception, gives only sound
 * names, reads the next part, and finds the same however the bytes arrive. {@code -Dfuzz.rounds} makes a longer run.
 */
class ContentFuzzTest {
    private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 300);
    private static final String LAST = "last.example.org";
    private static final String HOST = "[a-z0-9_-]{1,63}(\\.[a-z0-9_-]{1,63})+|\\[[0-9a-f:]+]";

    private static final List<String> TELLING = List.of(
            "\r\n",
            "\n ",
            "\n\n",
            "=\n",
            "=?utf-8?b?",
            "?=",
            "\u001B$B",
            "\u001B(B",
            "\0",
            "%",
            "%25",
            "&#",
            "&#xD800;",
            "\\",
            "\\u",
            "\\'",
            "//",
            "http://",
            "data:,",
            "mailto:",
            "@",
            ":",
            ";",
            "\"",
            "'",
            "<",
            ">",
            "<!--[if ",
            "-->",
            "<wbr>",
            "url(",
            "{",
            "}",
            "。",
            "．",
            "中",
            "の",
            "\u200D",
            "\uD835\uDC1B",
            "\uFFFF",
            "xn--",
            "..",
            "[",
            "-1",
            "99999999999",
            "aHR0c",
            "h0dH",
            "?url=",
            " 1 0 obj");

    static Stream<Arguments> samples() {
        String prose = "see http://ann@bücher.example.com:80/a?url=www.b.com&u=aHR0cDovL2MuY29t, [::1] 0x7f.1 "
                + "请访问d.com。example.みんなです http://[2001:db8::1]/ https://e-com.translate.goog/amp/s/f.com &amp; %41.org\n";
        String page =
                "<meta charset=shift_jis content='0;url=//a.com'><a href='mailto:x@b.com?cc=y@c.com' style='x:url(//\\64.com)'>"
                        + "e.co<wbr>m</a><!--[if mso]><img srcset='//f.com 1x,//g.com'><![endif]--><script>'\\x2f/h.com'</script>"
                        + "<iframe srcdoc='&lt;a href=//i.com>' src='data:text/html;base64,PGEgaHJlZj0vL2ouY29tPg=='><base href=//k.com>";
        String mime = "Content-Type: message/rfc822\n\nSubject: =?utf-8?q?http://a.c?=\n =?utf-8?b?b20=?=\n"
                + multipart(
                        "b",
                        base64("application/pdf; name*0*=utf-8''a%2E; name*1=htm", latin1(page)),
                        "Content-Type: text/plain; format=flowed; delsp=yes\nContent-Transfer-Encoding: quoted-printable\n\nb.c= \nom \n> x",
                        text("begin 644 a.txt\n%8RYC;VT`\n`\nend\n"));
        String rtf =
                "{\\rtf1\\ansicpg932\\uc1{\\*\\x y}{\\field{\\*\\fldinst HYPERLINK \"http://a.com\"}}\\u98?\\'2ecom\\bin2 xx}";
        return Stream.of(
                arguments(null, mime.getBytes(UTF_8)),
                arguments("text/plain", (prose.repeat(8) + "\u001B$B$N\u001B(Bg.com").getBytes(UTF_8)),
                arguments("text/html", (page + prose).repeat(3).getBytes(UTF_8)),
                arguments(
                        "text/calendar",
                        latin1(invite(
                                "DESCRIPTION;ALTREP=\"data:,a.com\";CHARSET=koi8-r:http://b.c",
                                " om\\n",
                                "NOTE;QUOTED-PRINTABLE:c=",
                                "=2Ecom",
                                "ATTACH;ENCODING=BASE64;X-FILENAME=a.htm:PGkgc3JjPS8vYS5jb20+",
                                "X-ALT-DESC:<a href=//d.com>"))),
                arguments(
                        "application/ms-tnef",
                        tnef(
                                attribute(0x69007, new byte[] {(byte) 0xE4, 4, 0, 0}),
                                attribute(0x69003, properties(0x10090102, rtf(rtf))),
                                attribute(0x6800F, latin1("<a href=//b.com>")),
                                attribute(0x69005, properties(0x3707001E, latin1("a.htm\0"))))),
                arguments(
                        "image/svg+xml",
                        latin1(
                                "<?xml version='1.0' encoding='utf-8'?><!DOCTYPE svg [<!ENTITY e 'a'>]>"
                                        + svg(
                                                "<a href='//&e;.com'><text>b.com</text></a><script><![CDATA['//c.com']]></script>"))),
                arguments(
                        "application/pdf",
                        pdf(
                                annotation(" 2 0 R"),
                                "(//a.com)",
                                objectStream(annotation("(//b.com)")),
                                "<</Type/ObjStm/N 2/First 8>>stream\n7 0 8 3 () <</URI(//c.com)>>\nendstream")),
                arguments("application/zip", zip("a.rels", relationships("//a.com"))),
                arguments("application/pkcs7-mime", signed(latin1(html("<a href=//a.com>")))));
    }

    /** @param type null if the sample has a header of its own */
    @ParameterizedTest(name = "{0}")
    @MethodSource("samples")
    void survivesDamage(String type, byte[] sample) {
        assertThat(Mails.report(MessageBytes.of(message(type, sample, false))).hosts())
                .hasSizeGreaterThan(1);
        for (int seed = 0; seed < ROUNDS; seed++) {
            Random random = new Random(seed);
            byte[] message = message(type, damaged(sample, random), random.nextBoolean());

            ContentReport whole = Mails.report(MessageBytes.of(message));

            assertThat(whole.hosts()).as("seed %d", seed).contains(LAST).allMatch(host -> host.matches(HOST));
            assertThat(Mails.report(inPieces(message, random)))
                    .as("seed %d", seed)
                    .isEqualTo(whole);
        }
    }

    private static byte[] message(String type, byte[] body, boolean asItIs) {
        byte[] part = type == null
                ? body
                : asItIs ? Bytes.concat(latin1("Content-Type: " + type + "\n\n"), body) : latin1(base64(type, body));
        return Bytes.concat(
                latin1("Content-Type: multipart/mixed; boundary=outer\n\n--outer\n"),
                part,
                latin1("\n--outer\n" + text(LAST) + "\n--outer--\n"));
    }

    private static byte[] damaged(byte[] sample, Random random) {
        byte[] bytes = sample;
        for (int left = 1 + random.nextInt(8); left > 0 && bytes.length > 0; left--) {
            int at = random.nextInt(bytes.length);
            int from = random.nextInt(bytes.length);
            byte[] added =
                    switch (random.nextInt(4)) {
                        case 0 -> new byte[] {(byte) random.nextInt()};
                        case 1 -> Arrays.copyOfRange(bytes, from, Math.min(bytes.length, from + random.nextInt(40)));
                        default -> TELLING.get(random.nextInt(TELLING.size())).getBytes(UTF_8);
                    };
            // To overwrite keeps the lengths that a binary format states.
            int dropped =
                    random.nextBoolean() ? added.length : random.nextInt(20) == 0 ? bytes.length : random.nextInt(3);
            bytes = Bytes.concat(
                    Arrays.copyOf(bytes, at),
                    added,
                    Arrays.copyOfRange(bytes, Math.min(bytes.length, at + dropped), bytes.length));
        }
        return bytes;
    }

    private static MessageBytes inPieces(byte[] message, Random random) {
        int largest = 1 << random.nextInt(10);
        return new MessageBytes() {
            @Override
            public InputStream open() {
                return new ByteArrayInputStream(message) {
                    @Override
                    public synchronized int read(byte[] into, int from, int count) {
                        return super.read(into, from, Math.min(count, 1 + random.nextInt(largest)));
                    }
                };
            }

            @Override
            public long size() {
                return message.length;
            }
        };
    }
}
