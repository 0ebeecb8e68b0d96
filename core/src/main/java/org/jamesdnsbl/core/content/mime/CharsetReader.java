package org.jamesdnsbl.core.content.mime;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.CodingErrorAction;
import org.jamesdnsbl.core.content.text.Charsets;
import org.jamesdnsbl.core.content.text.TextSink;

/** Decodes bytes to code points. A byte that is not valid UTF-8 is read as Latin-1, as unlabelled mail often is. */
final class CharsetReader implements ByteSink {
    private static final int BUFFER_SIZE = 1024;

    private static final byte ESCAPE = 0x1B;

    private CharsetDecoder decoder;
    private boolean watchesEscapes;
    private final TextSink next;
    private final ByteBuffer in = ByteBuffer.allocate(BUFFER_SIZE);
    private final CharBuffer out = CharBuffer.allocate(BUFFER_SIZE);

    /** @param watchesEscapes whether the text turns to ISO-2022-JP where that charset's escapes begin */
    CharsetReader(Charset charset, boolean watchesEscapes, TextSink next) {
        this.decoder = decoder(charset);
        this.watchesEscapes = watchesEscapes;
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
        int end = in.limit();
        int escape = watchesEscapes ? firstEscape(atEnd) : -1;
        if (escape >= 0) {
            in.limit(escape);
            decodeBuffer(false);
            in.limit(end).position(escape);
            if (escape + 2 >= end) {
                in.compact();
                return;
            }
            decoder = decoder(Charsets.forLabel("iso-2022-jp"));
            watchesEscapes = false;
        }
        decodeBuffer(atEnd);
        if (in.remaining() == BUFFER_SIZE) {
            // A decoder that guesses its charset may wait for more than the buffer holds.
            in.get();
        }
        in.compact();
    }

    /** The first that begins Japanese, or that the end of the buffer cuts off; -1 if there is none. */
    private int firstEscape(boolean atEnd) {
        byte[] bytes = in.array();
        int end = in.limit();
        for (int i = 0; i < end; i++) {
            if (bytes[i] == ESCAPE
                    && (i + 2 < end ? bytes[i + 1] == '$' && (bytes[i + 2] == 'B' || bytes[i + 2] == '@') : !atEnd)) {
                return i;
            }
        }
        return -1;
    }

    private static CharsetDecoder decoder(Charset charset) {
        CodingErrorAction onError = charset.equals(UTF_8) ? CodingErrorAction.REPORT : CodingErrorAction.REPLACE;
        return charset.newDecoder().onMalformedInput(onError).onUnmappableCharacter(onError);
    }

    private void decodeBuffer(boolean atEnd) {
        CoderResult result;
        do {
            result = decoder.decode(in, out, atEnd);
            passOn();
            if (result.isError()) {
                next.accept(in.get() & 0xFF);
            }
        } while (!result.isUnderflow());
    }

    private void passOn() {
        next.accept(out.array(), out.position());
        out.clear();
    }
}
