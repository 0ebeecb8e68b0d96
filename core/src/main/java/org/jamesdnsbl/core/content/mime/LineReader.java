package org.jamesdnsbl.core.content.mime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

/** Cuts a stream into lines that keep their line break. A long line comes in several pieces. */
abstract class LineReader implements ByteSink {
    /** A line's first piece is the whole line or at least this long, which is more than any boundary. */
    private static final int PIECE = 2048;

    private final byte[] unfinished = new byte[PIECE];
    private int unfinishedLength;
    private boolean atLineStart = true;

    /** A line, or its first piece. */
    abstract void line(byte[] bytes, int from, int to);

    /** A later piece. */
    abstract void restOfLine(byte[] bytes, int from, int to);

    abstract void endOfLines();

    @Override
    public final void write(byte[] bytes, int from, int to) {
        int start = from;
        while (start < to) {
            int limit = Math.min(to, start + PIECE - unfinishedLength);
            int end = endOfLine(bytes, start, limit);
            boolean complete = bytes[end - 1] == '\n' || unfinishedLength + end - start == PIECE;
            if (complete && unfinishedLength == 0) {
                pass(bytes, start, end);
            } else {
                System.arraycopy(bytes, start, unfinished, unfinishedLength, end - start);
                unfinishedLength += end - start;
                if (complete) {
                    passUnfinished();
                }
            }
            start = end;
        }
    }

    @Override
    public final void end() {
        if (unfinishedLength > 0) {
            passUnfinished();
        }
        endOfLines();
    }

    /** Where the line ends without its trailing blanks and line break. */
    static int trimmedEnd(byte[] bytes, int from, int to) {
        int end = to;
        while (end > from && (isBlank(bytes[end - 1]) || bytes[end - 1] == '\r' || bytes[end - 1] == '\n')) {
            end--;
        }
        return end;
    }

    static boolean isBlank(byte b) {
        return b == ' ' || b == '\t';
    }

    static String text(byte[] bytes, int from, int to) {
        return new String(bytes, from, to - from, ISO_8859_1);
    }

    private static int endOfLine(byte[] bytes, int from, int limit) {
        for (int i = from; i < limit; i++) {
            if (bytes[i] == '\n') {
                return i + 1;
            }
        }
        return limit;
    }

    private void passUnfinished() {
        pass(unfinished, 0, unfinishedLength);
        unfinishedLength = 0;
    }

    private void pass(byte[] bytes, int from, int to) {
        if (atLineStart) {
            line(bytes, from, to);
        } else {
            restOfLine(bytes, from, to);
        }
        atLineStart = bytes[to - 1] == '\n';
    }
}
