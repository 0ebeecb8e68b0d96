package org.jamesdnsbl.core.dkim;

import java.io.IOException;
import java.io.OutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import org.apache.james.jdkim.canon.RelaxedBodyCanonicalizer;
import org.apache.james.jdkim.canon.SimpleBodyCanonicalizer;

/**
 * SHA-256 of a body in one canonical form (RFC 6376, 3.4), by jDKIM's canonicalisers. Three faults of theirs are mended
 * here: they take a lone CR for the start of a line end, keep blanks at the end of an unfinished last line, and make a
 * line of an empty relaxed body.
 */
final class BodyHash {
    private static final byte[] LINE_END = {'\r', '\n'};
    private static final byte[] STAND_IN = {'x'};

    private final boolean relaxed;
    private final MessageDigest digest = sha256();
    private final OutputStream canonicaliser;
    private long length;
    private boolean afterCr;
    private boolean passingLoneCr;
    private byte[] hash = {};

    BodyHash(boolean relaxed) {
        this.relaxed = relaxed;
        this.canonicaliser =
                relaxed ? new RelaxedBodyCanonicalizer(new Canonical()) : new SimpleBodyCanonicalizer(new Canonical());
    }

    static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }

    /** The canonicaliser never gets half of a line end, so the result does not depend on how the body is cut. */
    void add(byte[] bytes, int from, int to) throws IOException {
        int start = from;
        if (afterCr && start < to) {
            afterCr = false;
            if (bytes[start] == '\n') {
                canonicaliser.write(LINE_END, 0, LINE_END.length);
                start++;
            } else {
                passLoneCr();
            }
        }
        for (int i = start; i < to; i++) {
            if (bytes[i] == '\r' && (i + 1 == to || bytes[i + 1] != '\n')) {
                canonicaliser.write(bytes, start, i - start);
                start = i + 1;
                afterCr = start == to;
                if (!afterCr) {
                    passLoneCr();
                }
            }
        }
        canonicaliser.write(bytes, start, to - start);
    }

    /** It goes in as a letter, and is turned back on its way out. */
    private void passLoneCr() throws IOException {
        passingLoneCr = true;
        canonicaliser.write(STAND_IN, 0, 1);
        passingLoneCr = false;
    }

    void finish() throws IOException {
        if (afterCr) {
            passLoneCr();
        }
        // Empty lines at the end do not count, so one more line end does no harm.
        canonicaliser.write(LINE_END, 0, LINE_END.length);
        canonicaliser.close();
        if (relaxed && length == LINE_END.length) {
            digest.reset();
            length = 0;
        }
        hash = digest.digest();
    }

    /** Of the canonical body. */
    long length() {
        return length;
    }

    boolean is(byte[] expected) {
        return MessageDigest.isEqual(hash, expected);
    }

    private final class Canonical extends OutputStream {
        @Override
        public void write(int octet) {
            digest.update((byte) octet);
            length++;
        }

        @Override
        public void write(byte[] bytes, int offset, int count) {
            digest.update(passingLoneCr && bytes[offset] == STAND_IN[0] ? LINE_END : bytes, offset, count);
            length += count;
        }
    }
}
