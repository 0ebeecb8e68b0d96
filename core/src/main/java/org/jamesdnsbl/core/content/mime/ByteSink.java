package org.jamesdnsbl.core.content.mime;

/** Takes a stream of bytes in pieces that may be cut anywhere. The array is only lent for the call. */
interface ByteSink {
    ByteSink DISCARD = new ByteSink() {
        @Override
        public void write(byte[] bytes, int from, int to) {}

        @Override
        public void end() {}
    };

    void write(byte[] bytes, int from, int to);

    void end();
}
