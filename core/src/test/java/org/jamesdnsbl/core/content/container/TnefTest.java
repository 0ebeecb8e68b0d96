package org.jamesdnsbl.core.content.container;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.jamesdnsbl.core.content.Mails.BAD;
import static org.jamesdnsbl.core.content.Mails.LINK;
import static org.jamesdnsbl.core.content.Mails.words;
import static org.jamesdnsbl.core.content.container.Samples.annotation;
import static org.jamesdnsbl.core.content.container.Samples.attribute;
import static org.jamesdnsbl.core.content.container.Samples.hostsIn;
import static org.jamesdnsbl.core.content.container.Samples.latin1;
import static org.jamesdnsbl.core.content.container.Samples.pdf;
import static org.jamesdnsbl.core.content.container.Samples.properties;
import static org.jamesdnsbl.core.content.container.Samples.rtf;
import static org.jamesdnsbl.core.content.container.Samples.tnef;

import com.google.common.primitives.Bytes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TnefTest {
    @Test
    void readsTheSubjectAndEachKindOfBody() {
        assertThat(hostsIn(tnef(
                        attribute(0x18004, latin1("http://a.com z.com\0")),
                        attribute(0x2800C, latin1("see b.com\0")),
                        attribute(0x69003, properties(0x1000001F, "see c.com\0".getBytes(UTF_16LE))),
                        attribute(0x69003, properties(0x10130102, latin1("<xq><a href=//d.com>"))))))
                .containsExactly("a.com", "d.com", "b.com", "c.com");
    }

    @Test
    void readsAttachmentsByNamesThatComeAfterThem() {
        byte[] start = attribute(0x69002, new byte[14]);

        assertThat(hostsIn(tnef(
                        start,
                        attribute(0x6800F, latin1("x <i src=//a.com>")),
                        attribute(0x69005, properties(0x3707001E, latin1("bill.html\0"))),
                        start,
                        attribute(0x6800F, latin1("http://z.com")),
                        start,
                        attribute(0x6800F, pdf(annotation("(http://b.com)"))),
                        start,
                        attribute(
                                0x69005,
                                properties(
                                        0x3701000D,
                                        Bytes.concat(new byte[16], tnef(attribute(0x2800C, latin1("c.com")))))))))
                .containsExactlyInAnyOrder("a.com", "b.com", "c.com");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            {\\field{\\*\\fldinst{HYPERLINK "http://a.com"}}{\\fldrslt b.com}}                 => a.com b.com
            shop.co{\\b mpany}.org\\par b\\'fccher.com\\tab \\u99?.com                        => shop.company.org xn--bcher-kva.com c.com
            {\\fonttbl{\\f0 z.com;}}{\\*\\xmlnstbl http://y.com}\\bin5 x.com a.com            => a.com
            \\fromhtml1{\\*\\htmltag84 <a href="//a.com">}\\htmlrtf z.com\\htmlrtf0 b.com     => a.com b.com
            """)
    void readsRtf(String body, String expected) {
        assertThat(hostsIn(tnef(attribute(0x69003, properties(0x10090102, rtf("{\\rtf1\\ansi " + body + "}"))))))
                .isEqualTo(words(expected));
    }

    /** The references go into the preset, then into the bytes that they are just writing, and last to the end. */
    @Test
    void expandsReferences() throws IOException {
        byte[] compressed = Bytes.concat(
                new byte[8], latin1("LZFu"), new byte[4], HexFormat.of().parseHex("39000461620d520c860e30"));
        ByteArrayOutputStream out = new ByteArrayOutputStream();

        CompressedRtf.expand(new TnefInput(ByteBuffer.wrap(compressed)), out);

        assertThat(out.toString(ISO_8859_1)).isEqualTo("{\\rtf1ababab\\tab\\tx{");
    }

    @Test
    void whatComesBeforeAFalseLengthCounts() {
        assertThat(hostsIn(tnef(attribute(0x2800C, latin1(LINK)), HexFormat.of().parseHex("010c800200ffffff7f"))))
                .containsExactly(BAD);
    }
}
