package org.jamesdnsbl.core.content.container;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jamesdnsbl.core.content.Mails.BAD;
import static org.jamesdnsbl.core.content.Mails.LINK;
import static org.jamesdnsbl.core.content.Mails.base64;
import static org.jamesdnsbl.core.content.Mails.html;
import static org.jamesdnsbl.core.content.Mails.multipart;
import static org.jamesdnsbl.core.content.Mails.report;
import static org.jamesdnsbl.core.content.Mails.text;
import static org.jamesdnsbl.core.content.Mails.words;
import static org.jamesdnsbl.core.content.container.Samples.annotation;
import static org.jamesdnsbl.core.content.container.Samples.hostsIn;
import static org.jamesdnsbl.core.content.container.Samples.latin1;
import static org.jamesdnsbl.core.content.container.Samples.pdf;
import static org.jamesdnsbl.core.content.container.Samples.signed;

import com.google.common.primitives.Bytes;
import java.util.HexFormat;
import java.util.List;
import org.jamesdnsbl.core.content.ContentReport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SignedMailTest {
    @Test
    void readsTheSignedEntityAsMime() {
        assertThat(hostsIn(signed(latin1(multipart("b", base64("text/html", latin1("<a href=" + LINK + ">")))))))
                .containsExactly(BAD);
    }

    @Test
    void readsASignedDocument() {
        assertThat(hostsIn(signed(pdf(annotation("(" + LINK + ")"), "(z.com)"))))
                .containsExactly(BAD);
    }

    @Test
    void passesOverEncryptedMailAndDetachedSignatures() {
        byte[] enveloped = signed(latin1(text(LINK)));
        enveloped[12] = 3;
        byte[] detached =
                HexFormat.of().parseHex("302306092a864886f70d010702a01630140201013100300b06092a864886f70d0107013100");

        assertThat(hostsIn(enveloped)).isEmpty();
        assertThat(hostsIn(Bytes.concat(detached, latin1(LINK)))).isEmpty();
    }

    @Test
    void whatIsBeyondALimitOfMimeRefusesNothingInHere() {
        String inside =
                multipart("b", html("<xq><a href=" + LINK + ">"), "Content-Type: message/rfc822\n\n".repeat(200));

        assertThat(report(base64("application/pkcs7-mime", signed(latin1(inside)))))
                .isEqualTo(new ContentReport(List.of(BAD), 0, null));
    }

    @ParameterizedTest
    @CsvSource({"4, bad.example.net", "5,"})
    void opensFourLevels(int levels, String expected) {
        byte[] file = latin1(text(LINK));
        for (int i = 0; i < levels; i++) {
            file = signed(file);
        }

        assertThat(hostsIn(file)).isEqualTo(words(expected));
    }
}
