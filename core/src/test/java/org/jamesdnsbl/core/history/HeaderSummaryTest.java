package org.jamesdnsbl.core.history;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.jamesdnsbl.core.history.HistorySamples.header;

import java.util.Random;
import org.junit.jupiter.api.Test;

class HeaderSummaryTest {
    @Test
    void readsFoldedFieldsInAnyCaseAndTheFirstOfTwo() {
        HeaderSummary summary = header(
                "X-Subject: no\r\nSUBJECT :\t=?utf-8?B?R3LDvA==?=\r\n =?utf-8?Q?=C3=9Fe?=\r\n\taus Wien\r\nSubject: second\r\nmessage-id: <a@b>");
        assertThat(summary.subject()).isEqualTo("Grüße aus Wien");
        assertThat(summary.messageId()).isEqualTo("<a@b>");
        assertThat(summary.from()).isEmpty();
    }

    @Test
    void stopsAtTheBody() {
        assertThat(header("From: a@b\r\n\r\nSubject: in the body").subject()).isEmpty();
        assertThat(header("From: a@b\n\n Subject: in the body").from()).isEqualTo("a@b");
    }

    @Test
    void readsRawBytesAsUtf8OrElseAsWindows1252() {
        assertThat(header("Subject: größer").subject()).isEqualTo("größer");
        assertThat(HeaderSummary.parse("Subject: größer".getBytes(ISO_8859_1)).subject())
                .isEqualTo("größer");
        assertThat(header("Subject: " + "請".repeat(2000)).subject()).isEqualTo("請".repeat(300));
    }

    @Test
    void leavesNothingThatATerminalWouldActOn() {
        assertThat(header("Subject: =?utf-8?Q?a=1B[2J=0D=0Ab=E2=80=AEc=00d?=").subject())
                .isEqualTo("a [2J b c d");
    }

    @Test
    void survivesBrokenEncodedWords() {
        String[] pieces = {
            "=?", "?=", "?B?", "?Q?", "utf-8", "utf-16", "x-none", "=", "=F", "é", "\r\n ", "AAA", "*", " "
        };
        Random random = new Random(14);
        for (int i = 0; i < 2000; i++) {
            StringBuilder field = new StringBuilder("Subject: =?");
            random.ints(8, 0, pieces.length).forEach(at -> field.append(pieces[at]));
            assertThat(header(field + "?=").subject()).doesNotContainPattern("\\p{Cc}");
        }
    }
}
