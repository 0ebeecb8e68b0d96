package org.jamesdnsbl.server.smtp;

import org.jspecify.annotations.Nullable;

/**
 * Undoes dot-stuffing and finds the end of a message, which is CRLF.CRLF and nothing else. It notes what makes the
 * message unacceptable but reads on to the true end, so that no part of a message is ever taken for commands.
 */
final class DataDecoder {
    static final int MAX_LINE_BYTES = 1 << 20;
    static final String BARE_LF = "554 5.6.0 a line ends in a bare LF; SMTP needs CRLF";
    static final String LONG_LINE = "554 5.6.0 a line is longer than " + MAX_LINE_BYTES + " bytes";

    /** A lax primary would see the end of the message there, and commands after it. */
    static final String FALSE_END = "554 5.6.0 the message holds a false end of data, with a bare CR";

    private enum State {
        LINE_START,
        DOT,
        DOT_CR,
        TEXT,
        CR,
        CR_DOT,
        END
    }

    private State state = State.LINE_START;
    private long lineLength;
    private int produced;
    private @Nullable String fault;
    private boolean bareLineFeed;

    /**
     * Decodes in place: the result is the {@link #produced} bytes from {@code start}.
     *
     * @return how many bytes belonged to the message
     */
    int decode(byte[] bytes, int start, int length) {
        int in = start;
        int out = start;
        int end = start + length;
        while (in < end && state != State.END) {
            if (state == State.TEXT) {
                int from = in;
                while (in < end && bytes[in] != '\r' && bytes[in] != '\n') {
                    in++;
                }
                if (out != from) {
                    System.arraycopy(bytes, from, bytes, out, in - from);
                }
                out += in - from;
                lineLength += in - from;
            }
            if (in < end) {
                byte c = bytes[in++];
                if (advance(c)) {
                    bytes[out++] = c;
                }
            }
        }
        produced = out - start;
        return in - start;
    }

    /** Whether the byte is part of the message. */
    private boolean advance(byte c) {
        if (state == State.LINE_START && c == '.') {
            state = State.DOT;
            return false;
        } else if (state == State.DOT && c == '\r') {
            state = State.DOT_CR;
            return false;
        } else if (state == State.DOT_CR && c == '\n') {
            state = State.END;
            return false;
        } else if (state == State.CR && c == '\n') {
            refuseIf(lineLength - 1 > MAX_LINE_BYTES, LONG_LINE);
            lineLength = 0;
            state = State.LINE_START;
            return true;
        }
        bareLineFeed |= c == '\n';
        refuseIf(c == '\n', BARE_LF);
        refuseIf(state == State.DOT_CR || (state == State.CR_DOT && c == '\r'), FALSE_END);
        lineLength++;
        state = c == '\r' ? State.CR : state == State.CR && c == '.' ? State.CR_DOT : State.TEXT;
        return true;
    }

    private void refuseIf(boolean condition, String reply) {
        if (condition && fault == null) {
            fault = reply;
        }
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

    /** The reply that refuses the message, if it must be refused. */
    @Nullable
    String fault() {
        return fault;
    }
}
