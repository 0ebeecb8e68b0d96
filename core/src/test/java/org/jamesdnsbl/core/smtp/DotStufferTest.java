package org.jamesdnsbl.core.smtp;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;

class DotStufferTest {
    @Property(seed = "1")
    void theOnlyLoneDotIsTheLastWhereverThePiecesAreCut(
            @ForAll @Chars({'.', '\r', '\n', 'x'}) String message,
            @ForAll @IntRange(min = 1, max = 9) int pieceLength) {
        DotStuffer stuffer = new DotStuffer();
        ByteBuf wire = Unpooled.buffer();
        byte[] bytes = message.getBytes(US_ASCII);
        for (int at = 0; at < bytes.length; at += pieceLength) {
            stuffer.append(
                    Arrays.copyOfRange(bytes, at, at + pieceLength), Math.min(pieceLength, bytes.length - at), wire);
        }
        stuffer.finish(wire);

        String whole = message.isEmpty() || message.endsWith("\n") ? message : message + "\r\n";
        String expected = whole.replaceAll("(?<=\r)\\.(?=[\r\n])", "..")
                .replaceAll("(?<!\r)\n", "\r\n")
                .replaceAll("(^|\n)\\.", "$1..");
        assertThat(wire.toString(US_ASCII))
                .isEqualTo(expected + ".\r\n")
                .doesNotContainPattern("(?s)[\r\n]\\.[\r\n]..");
    }
}
