package org.jamesdnsbl.core.content.mime;

/** Takes a stream of bytes in pieces that may be cut anywhere. The array is only lent for the call. */
interface ByteSink {
    ByteSink DISCARD = new ByteSink() {
        @Override
        public void write(byte[] bytes, int from, int to) {}

        @Override
        public boolean wantsMore() {
            return false;
        }

        @Override
        public void end() {}
    };

    void write(byte[] bytes, int from, int to);

    /** False once further bytes would change nothing, so that they need not be decoded. */
    default boolean wantsMore() {
        return true;
    }

    void end();

    static ByteSink both(ByteSink first, ByteSink second) {
        return new ByteSink() {
            @Override
            public void write(byte[] bytes, int from, int to) {
                first.write(bytes, from, to);
                second.write(bytes, from, to);
            }

            @Override
            public boolean wantsMore() {
                return first.wantsMore() || second.wantsMore();
            }

            @Override
            public void end() {
                first.end();
                second.end();
            }
        };
    }
}
