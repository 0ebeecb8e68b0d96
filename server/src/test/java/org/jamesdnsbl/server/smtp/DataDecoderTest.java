package org.jamesdnsbl.server.smtp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DataDecoderTest {
    private record Decoded(String message, int consumed, boolean ended, boolean longLine) {}

    private static Decoded decode(String wire, int blockSize) {
        byte[] bytes = wire.getBytes(ISO_8859_1);
        byte[] out = new byte[2 * blockSize];
        DataDecoder decoder = new DataDecoder();
        StringBuilder message = new StringBuilder();
        int at = 0;
        while (at < bytes.length && !decoder.hasEnded()) {
            byte[] block = Arrays.copyOfRange(bytes, at, Math.min(at + blockSize, bytes.length));
            at += decoder.decode(block, block.length, out);
            message.append(new String(out, 0, decoder.produced(), ISO_8859_1));
        }
        return new Decoded(message.toString(), at, decoder.hasEnded(), decoder.hasLongLine());
    }

    @Provide
    Arbitrary<String> texts() {
        return Arbitraries.of("\r\n", "\r\n", "\r", "\n", ".", ".", "a", "\0", "é")
                .list()
                .ofMaxSize(14)
                .map(pieces -> String.join("", pieces));
    }

    @Property(seed = "1", tries = 3000)
    void aMessageComesOutAsItWentInButForBareLineFeeds(
            @ForAll("texts") String text, @ForAll @IntRange(min = 1, max = 9) int blockSize) {
        String message = text + "\r\n";
        String wire = ("\r\n" + message).replace("\r\n.", "\r\n..").substring(2) + ".\r\n";
        assertThat(decode(wire + "QUIT\r\n", blockSize))
                .isEqualTo(new Decoded(message.replaceAll("(?<!\r)\n", "\r\n"), wire.length(), true, false));
    }

    @Property(seed = "2", tries = 3000)
    void onlyCrLfDotCrLfEndsAMessage(@ForAll("texts") String wire, @ForAll @IntRange(min = 1, max = 9) int blockSize) {
        int end = ("\r\n" + wire).indexOf("\r\n.\r\n");
        Decoded decoded = decode(wire, blockSize);
        assertThat(decoded.ended()).isEqualTo(end >= 0);
        assertThat(decoded.consumed()).isEqualTo(end >= 0 ? end + 3 : wire.length());
        assertThat(decoded.message()).doesNotContainPattern("(?<!\r)\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"\r\n", "\n"})
    void aLineMayHaveOneMegabyteAndNoMore(String ending) {
        String line = "x".repeat(DataDecoder.MAX_LINE_BYTES);
        assertThat(decode(line + ending + line + "\r\n.\r\n", 5000).longLine()).isFalse();
        assertThat(decode(line + "x" + ending + "\r\n.\r\n", 5000).longLine()).isTrue();
    }
}
