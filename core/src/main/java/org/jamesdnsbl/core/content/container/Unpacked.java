package org.jamesdnsbl.core.content.container;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/** Runs a decompressor into memory, as far as it gets and no further than a limit. */
final class Unpacked extends OutputStream {
    static final int MAX_BYTES = 4 * Container.MEGABYTE;

    interface Decompressor {
        void writeTo(OutputStream out) throws IOException;
    }

    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

    private Unpacked() {}

    static HeldFile by(Decompressor decompressor, Contents contents) {
        Unpacked out = new Unpacked();
        boolean isWhole = true;
        try {
            decompressor.writeTo(out);
        } catch (IOException brokenOrTooLarge) {
            isWhole = false;
        }
        contents.spend(out.bytes.size());
        return new HeldFile(new FileLabel("", "", List.of()), out.bytes.toByteArray(), out.bytes.size(), isWhole);
    }

    @Override
    public void write(int octet) throws IOException {
        checkRoom();
        bytes.write(octet);
    }

    @Override
    public void write(byte[] source, int from, int count) throws IOException {
        bytes.write(source, from, Math.min(count, MAX_BYTES - bytes.size()));
        checkRoom();
    }

    private void checkRoom() throws IOException {
        if (bytes.size() == MAX_BYTES) {
            throw new IOException("it unpacks to more than " + MAX_BYTES + " bytes");
        }
    }
}
