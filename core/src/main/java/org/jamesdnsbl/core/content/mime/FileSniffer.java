package org.jamesdnsbl.core.content.mime;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Lets a body's first bytes decide who reads it. */
final class FileSniffer implements ByteSink {
    /** A PDF's mark may stand anywhere within so many. */
    private static final int HEAD_SIZE = 1024;

    private final Function<String, ByteSink> choice;
    private final byte[] head = new byte[HEAD_SIZE];
    private int headLength;
    private @Nullable ByteSink reader;

    /** @param choice gets the first bytes, each as one character */
    FileSniffer(Function<String, ByteSink> choice) {
        this.choice = choice;
    }

    @Override
    public void write(byte[] bytes, int from, int to) {
        if (reader != null) {
            reader.write(bytes, from, to);
            return;
        }
        int taken = Math.min(to - from, HEAD_SIZE - headLength);
        System.arraycopy(bytes, from, head, headLength, taken);
        headLength += taken;
        if (headLength == HEAD_SIZE) {
            reader().write(bytes, from + taken, to);
        }
    }

    @Override
    public boolean wantsMore() {
        return reader == null || reader.wantsMore();
    }

    @Override
    public void end() {
        if (headLength > 0) {
            reader().end();
        }
    }

    private ByteSink reader() {
        if (reader == null) {
            reader = choice.apply(LineReader.text(head, 0, headLength));
            reader.write(head, 0, headLength);
        }
        return reader;
    }
}
