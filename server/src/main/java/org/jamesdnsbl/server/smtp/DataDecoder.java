package org.jamesdnsbl.server.smtp;

/**
 * Undoes dot-stuffing, makes a bare LF a CRLF, and finds the end of a message, which is CRLF.CRLF and nothing else. It
 * notes a line that is too long but reads on to the true end, so that no part of a message is ever taken
 * for commands.
 */
final class DataDecoder {
    static final int MAX_LINE_BYTES = 1 << 20;
    static final String LONG_LINE = "554 5.6.0 a line is longer than " + MAX_LINE_BYTES + " bytes";

    /** What has just been read. */
    private enum State {
        CRLF,
        CRLF_DOT,
        CRLF_DOT_CR,
        CR,
        TEXT,
        END
    }

    private State state = State.CRLF;
    private long lineLength;
    private int produced;
    private boolean longLine;
    private boolean bareLineFeed;

    /**
     * The result is the first {@link #produced} bytes of {@code out}, which must have room for twice the input.
     *
     * @return how many bytes belonged to the message
     */
    int decode(byte[] in, int length, byte[] out) {
        int at = 0;
        produced = 0;
        while (at < length && state != State.END) {
            if (state == State.TEXT) {
                int from = at;
                at = endOfText(in, from, length);
                System.arraycopy(in, from, out, produced, at - from);
                produced += at - from;
                lineLength += at - from;
            }
            if (at < length) {
                advance(in[at++], out);
            }
        }
        return at;
    }

    private static int endOfText(byte[] in, int from, int length) {
        for (int i = from; i < length; i++) {
            if (in[i] == '\r' || in[i] == '\n') {
                return i;
            }
        }
        return length;
    }

    private void advance(byte c, byte[] out) {
        if (state == State.CRLF && c == '.') {
            state = State.CRLF_DOT;
        } else if (state == State.CRLF_DOT && c == '\r') {
            state = State.CRLF_DOT_CR;
        } else if (state == State.CRLF_DOT_CR && c == '\n') {
            state = State.END;
        } else if (c == '\n') {
            endLine(out);
        } else {
            if (state == State.CRLF_DOT_CR) {
                keep((byte) '\r', out);
            }
            keep(c, out);
            state = c == '\r' ? State.CR : State.TEXT;
        }
    }

    private void keep(byte c, byte[] out) {
        out[produced++] = c;
        lineLength++;
    }

    /** For SMTP no line ends at a bare LF, so a dot behind one is neither stuffing nor the end. */
    private void endLine(byte[] out) {
        boolean bare = state != State.CR;
        if (bare) {
            keep((byte) '\r', out);
        }
        longLine |= lineLength - 1 > MAX_LINE_BYTES;
        out[produced++] = '\n';
        bareLineFeed |= bare;
        lineLength = 0;
        state = bare ? State.TEXT : State.CRLF;
    }

    int produced() {
        return produced;
    }

    boolean hasEnded() {
        return state == State.END;
    }

    boolean hasBareLineFeed() {
        return bareLineFeed;
    }

    boolean hasLongLine() {
        return longLine;
    }
}
