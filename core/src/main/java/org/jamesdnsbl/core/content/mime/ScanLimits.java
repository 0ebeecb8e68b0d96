package org.jamesdnsbl.core.content.mime;

import java.util.function.LongConsumer;

/** What one message may use. To pass a limit refuses the message, so that padding is no way round the scan. */
final class ScanLimits {
    static final int MAX_DEPTH = 100;
    static final int MAX_PARTS = 10_000;
    static final int MAX_DECODED_MEGABYTES = 150;
    static final int MAX_FIELD_BYTES = 64 * 1024;
    static final int MAX_BOUNDARY_LENGTH = 1000;

    private final LongConsumer onDecoded;
    private int parts;
    private long decodedBytes;

    /** @param onDecoded hears each count of decoded bytes */
    ScanLimits(LongConsumer onDecoded) {
        this.onDecoded = onDecoded;
    }

    /** @param depth how many multiparts and messages enclose the part */
    void countPart(int depth) {
        if (depth > MAX_DEPTH) {
            throw new ScanLimitException("MIME nesting is beyond the depth limit of " + MAX_DEPTH);
        }
        if (++parts > MAX_PARTS) {
            throw new ScanLimitException("it is beyond the limit of " + MAX_PARTS + " MIME parts");
        }
    }

    /** Text counts, and so does an encoded attached message, since each encoding means another reading of it. */
    ByteSink counting(ByteSink next) {
        return new ByteSink() {
            @Override
            public void write(byte[] bytes, int from, int to) {
                onDecoded.accept(to - from);
                decodedBytes += to - from;
                if (decodedBytes > (long) MAX_DECODED_MEGABYTES << 20) {
                    throw new ScanLimitException(
                            "its decoded size is beyond the limit of " + MAX_DECODED_MEGABYTES + " MB");
                }
                next.write(bytes, from, to);
            }

            @Override
            public boolean wantsMore() {
                return next.wantsMore();
            }

            @Override
            public void end() {
                next.end();
            }
        };
    }

    static void checkField(String name, int length) {
        if (length > MAX_FIELD_BYTES) {
            throw new ScanLimitException(
                    "a " + name + " header is beyond the size limit of " + MAX_FIELD_BYTES + " bytes");
        }
    }

    static void checkBoundary(String boundary) {
        if (boundary.length() > MAX_BOUNDARY_LENGTH) {
            throw new ScanLimitException(
                    "a MIME boundary is beyond the limit of " + MAX_BOUNDARY_LENGTH + " characters");
        }
    }
}
