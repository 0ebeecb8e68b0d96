package org.jamesdnsbl.core.content.mime;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.CodingErrorAction;
import org.jamesdnsbl.core.content.text.TextSink;

/** Decodes bytes to code points. A byte that is not valid UTF-8 is read as Latin-1, as unlabelled mail often is. */
final class CharsetReader implements ByteSink {
    private static final int BUFFER_SIZE = 1024;

    private final CharsetDecoder decoder;
    private final TextSink next;
    private final ByteBuffer in = ByteBuffer.allocate(BUFFER_SIZE);
    private final CharBuffer out = CharBuffer.allocate(BUFFER_SIZE);

    CharsetReader(Charset charset, TextSink next) {
        CodingErrorAction onError = charset.equals(UTF_8) ? CodingErrorAction.REPORT : CodingErrorAction.REPLACE;
        this.decoder = charset.newDecoder().onMalformedInput(onError).onUnmappableCharacter(onError);
        this.next = next;
    }

    @Override
    public void write(byte[] bytes, int from, int to) {
        int start = from;
        while (start < to) {
            int count = Math.min(to - start, in.remaining());
            in.put(bytes, start, count);
            start += count;
            if (!in.hasRemaining()) {
                decode(false);
            }
        }
    }

    @Override
    public void end() {
        decode(true);
        decoder.flush(out);
        passOn();
        next.end();
    }

    private void decode(boolean atEnd) {
        in.flip();
        CoderResult result;
        do {
            result = decoder.decode(in, out, atEnd);
            passOn();
            if (result.isError()) {
                next.accept(in.get() & 0xFF);
            }
        } while (!result.isUnderflow());
        if (in.remaining() == BUFFER_SIZE) {
            // A decoder that guesses its charset may wait for more than the buffer holds.
            in.get();
        }
        in.compact();
    }

    private void passOn() {
        next.accept(out.array(), out.position());
        out.clear();
    }
}
