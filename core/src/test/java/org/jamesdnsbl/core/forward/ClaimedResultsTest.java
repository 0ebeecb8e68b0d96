package org.jamesdnsbl.core.forward;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.stream.Stream;
import org.jamesdnsbl.core.support.MessageBytes;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ClaimedResultsTest {
    private static final String US = "mx2.example.net";

    /** By both paths, which must agree. */
    private static String passed(String message) throws IOException {
        MessageBytes renamed = ClaimedResults.renamed(MessageBytes.of(message.getBytes(ISO_8859_1)), US);
        try (InputStream in = renamed.open()) {
            byte[] streamed = in.readAllBytes();
            renamed.inMemory().ifPresent(bytes -> assertThat(bytes).isEqualTo(streamed));
            assertThat(streamed).hasSize((int) renamed.size());
            return new String(streamed, ISO_8859_1);
        }
    }

    static Stream<String> ours() {
        return Stream.of(
                ": mx2.example.net; dmarc=pass",
                ":MX2.Example.NET.;spf=pass",
                " \t: mx2.example.net 1; none",
                ":\r\n\t(a (nested \\) ) comment)\r\n mx2.example.net(more); spf=pass",
                ": \"mx2.exam\\ple.net\"; spf=pass",
                ": mx2.example.net",
                ": mx2.example.net/4F2A; spf=pass",
                ": =?utf-8?q?mx2.example.net?=; spf=pass",
                ": (" + "x".repeat(9000) + ") mx2.example.net; spf=pass",
                ":" + "\r\n ".repeat(3000) + "mx2.example.net; spf=pass");
    }

    @ParameterizedTest
    @MethodSource("ours")
    void aFieldThatBearsOurNameIsRenamedWhereverItStands(String rest) throws IOException {
        for (String before : List.of("", "A: b\r\n", "A: b\r", "A: b\n", "A: " + "b".repeat(8180) + "\r\n")) {
            assertThat(passed(before + "authentication-RESULTS" + rest + "\r\nAuthentication-Results" + rest
                            + "\r\n\r\nbody\r\n"))
                    .isEqualTo(before + (ClaimedResults.NEW_NAME + rest + "\r\n").repeat(2) + "\r\nbody\r\n");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Authentication-Results: other.example; spf=pass smtp.helo=mx2.example.net\r\n\r\n",
                "Authentication-Results: mx2.example.net.other.example; spf=pass\r\n\r\n",
                "Authentication-Results: (mx2.example.net) other.example; spf=pass\r\n\r\n",
                "Authentication-Results-Original: mx2.example.net; spf=pass\r\n\r\n",
                "ARC-Authentication-Results: mx2.example.net; spf=pass\r\n\r\n",
                "Subject: x\r\n Authentication-Results: mx2.example.net; spf=pass\r\n\r\n",
                "Subject: x\r\n\r\nAuthentication-Results: mx2.example.net; spf=pass\r\n",
                "\r\nAuthentication-Results: mx2.example.net; spf=pass\r\n",
                "Authent",
                ""
            })
    void everythingElsePassesUnchanged(String message) throws IOException {
        assertThat(passed(message)).isEqualTo(message);
    }
}
