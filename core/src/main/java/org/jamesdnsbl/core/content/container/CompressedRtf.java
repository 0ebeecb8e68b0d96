package org.jamesdnsbl.core.content.container;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;

/** The compression of Outlook's RTF bodies ([MS-OXRTFCP]): literals, and references into a ring of earlier bytes. */
final class CompressedRtf {
    private static final int UNCOMPRESSED = 0x414C454D;
    private static final int RING_SIZE = 4096;

    /** What the format puts in the ring at the start. */
    private static final byte[] PRESET =
            ("{\\rtf1\\ansi\\mac\\deff0\\deftab720{\\fonttbl;}{\\f0\\fnil \\froman \\fswiss "
                            + "\\fmodern \\fscript \\fdecor MS Sans SerifSymbolArialTimes New RomanCourier"
                            + "{\\colortbl\\red0\\green0\\blue0\r\n\\par \\pard\\plain\\f0\\fs20\\b\\i\\u\\tab\\tx")
                    .getBytes(US_ASCII);

    private CompressedRtf() {}

    static void expand(TnefInput in, OutputStream out) throws IOException {
        // Two sizes before the method, and a checksum after it.
        in.take(2 * Integer.BYTES);
        boolean isCompressed = in.int32() != UNCOMPRESSED;
        in.take(Integer.BYTES);
        byte[] ring = Arrays.copyOf(PRESET, RING_SIZE);
        int next = PRESET.length;
        int flags = 1;
        while (in.hasMore()) {
            if (isCompressed && flags == 1) {
                // A bit for each of the next eight items, with a ninth to mark their end.
                flags = 0x100 | in.int8();
            }
            if (!isCompressed || (flags & 1) == 0) {
                next = put(in.int8(), ring, next, out);
            } else {
                int reference = in.int8() << 8 | in.int8();
                int from = reference >> 4;
                if (from == next) {
                    return;
                }
                for (int i = 0; i < (reference & 0xF) + 2; i++) {
                    next = put(ring[(from + i) % RING_SIZE], ring, next, out);
                }
            }
            flags >>= 1;
        }
    }

    private static int put(int octet, byte[] ring, int at, OutputStream out) throws IOException {
        out.write(octet);
        ring[at] = (byte) octet;
        return (at + 1) % RING_SIZE;
    }
}
