package org.jamesdnsbl.server.smtp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class DataDecoderTest {
    private record Decoded(String message, int consumed, boolean ended, String fault) {}

    private static Decoded decode(String wire, int blockSize) {
        byte[] bytes = wire.getBytes(ISO_8859_1);
        DataDecoder decoder = new DataDecoder();
        StringBuilder message = new StringBuilder();
        int at = 0;
        while (at < bytes.length && !decoder.hasEnded()) {
            int used = decoder.decode(bytes, at, Math.min(blockSize, bytes.length - at));
            message.append(new String(bytes, at, decoder.produced(), ISO_8859_1));
            at += used;
        }
        return new Decoded(message.toString(), at, decoder.hasEnded(), decoder.fault());
    }

    @Provide
    Arbitrary<String> texts() {
        return Arbitraries.of("\r\n", "\r\n", "\r", "\n", ".", ".", "a", "\0", "é")
                .list()
                .ofMaxSize(14)
                .map(pieces -> String.join("", pieces));
    }

    @Property(seed = "1", tries = 3000)
    void aMessageComesOutAsItWentInOrIsRefused(
            @ForAll("texts") String text, @ForAll @IntRange(min = 1, max = 9) int blockSize) {
        String message = text + "\r\n";
        String wire = ("\r\n" + message).replace("\r\n.", "\r\n..").substring(2) + ".\r\n";
        Decoded decoded = decode(wire + "QUIT\r\n", blockSize);
        assertThat(decoded.consumed()).isEqualTo(wire.length());
        assertThat(decoded.message()).isEqualTo(message);
        assertThat(decoded.fault() != null)
                .isEqualTo(message.replace("\r\n", "_").contains("\n") || message.contains("\r.\r"));
    }

    @Property(seed = "2", tries = 3000)
    void onlyCrLfDotCrLfEndsAMessage(@ForAll("texts") String wire, @ForAll @IntRange(min = 1, max = 9) int blockSize) {
        int end = ("\r\n" + wire).indexOf("\r\n.\r\n");
        Decoded decoded = decode(wire, blockSize);
        assertThat(decoded.ended()).isEqualTo(end >= 0);
        assertThat(decoded.consumed()).isEqualTo(end >= 0 ? end + 3 : wire.length());
    }

    @Test
    void aLineMayHaveOneMegabyteAndNoMore() {
        String line = "x".repeat(DataDecoder.MAX_LINE_BYTES);
        assertThat(decode(line + "\r\n.\r\n", 5000).fault()).isNull();
        assertThat(decode(line + "x\r\n.\r\n", 5000).fault()).isEqualTo(DataDecoder.LONG_LINE);
    }
}
