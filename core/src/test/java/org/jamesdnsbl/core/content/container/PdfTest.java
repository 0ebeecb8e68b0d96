package org.jamesdnsbl.core.content.container;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.jamesdnsbl.core.content.Mails.BAD;
import static org.jamesdnsbl.core.content.Mails.LINK;
import static org.jamesdnsbl.core.content.Mails.base64;
import static org.jamesdnsbl.core.content.Mails.multipart;
import static org.jamesdnsbl.core.content.Mails.report;
import static org.jamesdnsbl.core.content.Mails.text;
import static org.jamesdnsbl.core.content.Mails.words;
import static org.jamesdnsbl.core.content.container.Samples.annotation;
import static org.jamesdnsbl.core.content.container.Samples.hostsIn;
import static org.jamesdnsbl.core.content.container.Samples.latin1;
import static org.jamesdnsbl.core.content.container.Samples.objectStream;
import static org.jamesdnsbl.core.content.container.Samples.pdf;

import com.google.common.primitives.Bytes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.apache.pdfbox.cos.COSName;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.encryption.AccessPermission;
import org.apache.pdfbox.pdmodel.encryption.StandardProtectionPolicy;
import org.apache.pdfbox.pdmodel.interactive.action.PDActionURI;
import org.apache.pdfbox.pdmodel.interactive.annotation.PDAnnotationLink;
import org.jamesdnsbl.core.content.ContentReport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PdfTest {
    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            (http://a.com/stream/endobj/1 0 obj)        => a.com
            (http://\\141.c\\157m/\\(x\\))              => a.com
            <687474703A2F2F612E636F6D>                  => a.com
            <FEFF002F002F0061002E0063006F006D>          => a.com
            ` 2 0 R`                                    => b.com
            (mailto:ann.name@a.com)                     => a.com
            (notes.md)                                  =>
            """)
    void findsTheTargetOfALink(String uri, String expected) {
        assertThat(hostsIn(pdf(annotation(uri), "(http://b.com)", "<</Producer(http://c.com)>>")))
                .isEqualTo(words(expected));
    }

    @Test
    void readsWhatPdfBoxWritesUnlessItIsEncrypted() throws IOException {
        assertThat(new String(written(false), ISO_8859_1)).doesNotContain(BAD);
        assertThat(hostsIn(written(false))).containsExactly(BAD);
        assertThat(hostsIn(written(true))).isEmpty();
    }

    @Test
    void seesThroughEscapedNamesAndBrokenNeighbours() {
        assertThat(hostsIn(pdf("<</URI [ " + "[".repeat(50_000), "<</Annots[<</A<</U#52I(" + LINK + ")>>>>]>>")))
                .containsExactly(BAD);
    }

    @Test
    void aLinkThatALaterRevisionRemovedIsGone() {
        assertThat(hostsIn(Bytes.concat(pdf(annotation("(http://a.com)"), annotation("(http://b.com)")), pdf("null"))))
                .containsExactly("b.com");
    }

    @Test
    void aFileThatEndsWithinALinkGivesNoHalfName() {
        assertThat(hostsIn(latin1("%PDF-1.4\n1 0 obj<</URI(http://a.com)>>endobj 2 0 obj<</URI(http://shop.co")))
                .containsExactly("a.com");
    }

    @Test
    void anObjectStreamIsInflatedOnlyToTheLimit() {
        String bomb = objectStream(" ".repeat(Unpacked.MAX_BYTES) + annotation("(http://a.com)"));

        assertThat(hostsIn(pdf(bomb, objectStream(annotation("(http://b.com)")))))
                .containsExactly("b.com");
    }

    @Test
    void linksBeforeTheLimitOnUnpackedBytesCount() {
        String[] objects = new String[12];
        Arrays.fill(objects, objectStream(" ".repeat(Unpacked.MAX_BYTES)));
        objects[0] = annotation("(http://a.com)");
        objects[11] = annotation("(http://b.com)");

        assertThat(report(multipart("b", base64("application/pdf", pdf(objects)), text("c.com"))))
                .isEqualTo(new ContentReport(List.of("a.com", "c.com"), 0, null));
    }

    @Test
    void theNamesInAFileDoNotStayInMemory() {
        COSName earlier = COSName.getPDFName("NoStandardName");

        assertThat(hostsIn(pdf("<</NoStandardName 1/URI(" + LINK + ")>>"))).containsExactly(BAD);

        assertThat(COSName.getPDFName("NoStandardName")).isEqualTo(earlier).isNotSameAs(earlier);
    }

    private static byte[] written(boolean encrypted) throws IOException {
        try (PDDocument document = new PDDocument()) {
            PDActionURI action = new PDActionURI();
            action.setURI(LINK);
            PDAnnotationLink link = new PDAnnotationLink();
            link.setAction(action);
            PDPage page = new PDPage();
            page.setAnnotations(List.of(link));
            document.addPage(page);
            if (encrypted) {
                document.protect(new StandardProtectionPolicy("owner", "user", new AccessPermission()));
            }
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            document.save(bytes);
            return bytes.toByteArray();
        }
    }
}
