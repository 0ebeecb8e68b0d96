package org.jamesdnsbl.adapter;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import org.jamesdnsbl.core.support.MessageBytes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RawHeaderTest {
    private static RawHeader of(String message) {
        return RawHeader.of(MessageBytes.of(message.getBytes(ISO_8859_1)));
    }

    @Test
    void countsOnlyTheHeadersOwnReceivedFields() {
        String header = "Received: a\r\n received: folded\r\nX-Received: b\r\nX: " + "x".repeat(3000)
                + "received:\r\nRECEIVED:c\r\na\r\n\r\n";
        assertThat(of(header + "Received: in the body é\r\n")).isEqualTo(new RawHeader(header, false, 2));
    }

    @ParameterizedTest
    @ValueSource(strings = {"Subject: café\r\n\r\n", "Subject: a\rb\r\n\r\n", "Subject: no empty line\r\n"})
    void whatCopyingWouldAlterIsFragile(String message) {
        assertThat(of(message).fragile()).isTrue();
    }

    @Test
    void aHugeHeaderIsCountedButNotKept() {
        assertThat(of("X: é" + "x".repeat(RawHeader.MAX_KEPT) + "\r\nReceived: a\r\n\r\n"))
                .isEqualTo(new RawHeader("", true, 1));
    }

    @Test
    void restoresWhatCopyingSpoiledAndKeepsWhatAMailetDid() throws Exception {
        String original = "Subject: café\r\n\tolé\r\nTo: é\r\n\r\n";
        assertThat(of("Subject: caf?\r\n\tol?\r\nTo: ?\r\n\r\n").restoredFrom(original))
                .isEqualTo(original);
        assertThat(of("X-Tag: ?\r\nSubject: caf?\r\n\tol?\r\n\r\n").restoredFrom(original))
                .isEqualTo("X-Tag: ?\r\nSubject: café\r\n\tolé\r\n\r\n");
    }
}
