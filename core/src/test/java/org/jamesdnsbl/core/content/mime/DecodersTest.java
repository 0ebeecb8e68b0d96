package org.jamesdnsbl.core.content.mime;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.Size;
import org.apache.james.mime4j.codec.QuotedPrintableOutputStream;
import org.jamesdnsbl.core.content.text.TextSink;
import org.junit.jupiter.api.Test;

/** Each decoder undoes an encoder that is not ours, wherever its input is cut. */
class DecodersTest {
    @Property(seed = "1")
    void base64InPaddedBlocksWithJunk(@ForAll @Size(max = 8) List<byte[]> blocks, @ForAll Random random) {
        StringBuilder encoded = new StringBuilder();
        Bytes expected = new Bytes();
        for (byte[] block : blocks) {
            expected.writeBytes(block);
            for (char c : Base64.getEncoder().encodeToString(block).toCharArray()) {
                encoded.append(c).append(random.nextInt(9) == 0 ? "\r\n *é" : "");
            }
        }
        Bytes decoded = new Bytes();
        feed(new Base64Decoder(decoded), encoded.toString().getBytes(UTF_8), random);
        assertThat(decoded.toByteArray()).isEqualTo(expected.toByteArray());
    }

    @Property(seed = "2")
    void quotedPrintable(@ForAll @Size(max = 3000) byte[] data, @ForAll Random random) throws IOException {
        ByteArrayOutputStream encoded = new ByteArrayOutputStream();
        try (OutputStream out = new QuotedPrintableOutputStream(encoded, true)) {
            out.write(data);
        }
        Bytes decoded = new Bytes();
        feed(new QuotedPrintableDecoder(decoded), encoded.toByteArray(), random);
        assertThat(decoded.toByteArray()).isEqualTo(data);
    }

    @Test
    void sloppyQuotedPrintable() {
        Bytes decoded = new Bytes();
        feed(new QuotedPrintableDecoder(decoded), "a=2eb= \t\r\nc=\nd=zz =4z ==41 =4".getBytes(UTF_8), new Random(1));
        assertThat(decoded.toString(UTF_8)).isEqualTo("a.bcd=zz =4z =A =4");
    }

    @Property(seed = "3")
    void uuencode(@ForAll @Size(max = 300) byte[] data, @ForAll boolean blanks, @ForAll Random random) {
        String lines = blanks ? uuencoded(data).replace('`', ' ') : uuencoded(data);
        Bytes text = new Bytes();
        Bytes file = new Bytes();
        feed(
                new UuDecoder(text, name -> file),
                ("before\nbegin 644 x\n" + lines + "`\nend\nafter").getBytes(UTF_8),
                random);
        assertThat(file.toByteArray()).isEqualTo(data);
        assertThat(text.toString(UTF_8)).startsWith("before\n").endsWith("end\nafter");
    }

    @Property(seed = "4")
    void utf7(@ForAll("unicode") String text) {
        String block = Base64.getEncoder().withoutPadding().encodeToString(("x" + text).getBytes(UTF_16BE));
        Text decoded = new Text();
        ("1+-1 +" + block + "-a+" + block + ".").chars().forEach(new Utf7Decoder(decoded)::accept);
        assertThat(decoded.text).hasToString("1+1 x" + text + "ax" + text + ".");
    }

    @Property(seed = "5")
    void charsets(@ForAll("unicode") String text, @ForAll Random random) {
        Charset charset =
                Charset.forName(List.of("UTF-8", "UTF-16LE", "GB18030").get(random.nextInt(3)));
        Text decoded = new Text();
        feed(new CharsetReader(charset, false, decoded), text.repeat(40).getBytes(charset), random);
        assertThat(decoded.text).hasToString(text.repeat(40));
    }

    @Property(seed = "6")
    void flowedText(@ForAll("unicode") String text) {
        Text decoded = new Text();
        (text + ".").codePoints().forEach(new FlowedText(decoded)::accept);
        assertThat(decoded.text).hasToString(text.replaceAll(" \r\n>* ?", "") + ".");
    }

    /** Uuencode is base64 with another alphabet, and a length before each line. */
    static String uuencoded(byte[] data) {
        StringBuilder lines = new StringBuilder();
        for (int from = 0; from < data.length; from += 45) {
            int length = Math.min(45, data.length - from);
            lines.append((char) (' ' + length));
            for (char c : Base64.getEncoder()
                    .encodeToString(Arrays.copyOfRange(data, from, from + length))
                    .toCharArray()) {
                lines.append(Base64Decoder.value(c) <= 0 ? '`' : (char) (' ' + Base64Decoder.value(c)));
            }
            lines.append('\n');
        }
        return lines.toString();
    }

    @Provide
    Arbitrary<String> unicode() {
        return Arbitraries.of("a", " ", "\r\n", "+", "é", "中", "😀")
                .list()
                .ofMaxSize(40)
                .map(list -> String.join("", list));
    }

    private static void feed(ByteSink sink, byte[] bytes, Random random) {
        int from = 0;
        while (from < bytes.length) {
            int to = Math.min(bytes.length, from + random.nextInt(100));
            sink.write(bytes, from, to);
            from = to;
        }
        sink.end();
    }

    private static final class Bytes extends ByteArrayOutputStream implements ByteSink {
        @Override
        public void write(byte[] bytes, int from, int to) {
            super.write(bytes, from, to - from);
        }

        @Override
        public void writeBytes(byte[] bytes) {
            write(bytes, 0, bytes.length);
        }

        @Override
        public void end() {}
    }

    private static final class Text implements TextSink {
        private final StringBuilder text = new StringBuilder();

        @Override
        public void accept(int codePoint) {
            text.appendCodePoint(codePoint);
        }

        @Override
        public void end() {}
    }
}
