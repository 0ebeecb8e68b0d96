package org.jamesdnsbl.core.content.mime;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import org.jamesdnsbl.core.content.container.Container;
import org.jamesdnsbl.core.content.container.FileLabel;
import org.jamesdnsbl.core.content.container.HeldFile;

/** Holds a file, up to the size that its readers take, and hands it to them at its end. */
final class FileBuffer implements ByteSink {
    private static final int FIRST_CAPACITY = 4096;

    private final FileLabel label;
    private final List<Container> readers;
    private final ContainerLimits limits;
    private final BiConsumer<Container, HeldFile> opener;
    private byte[] bytes = new byte[FIRST_CAPACITY];
    private int maxLength;
    private int length;
    private boolean isCut;

    FileBuffer(
            FileLabel label, List<Container> readers, ContainerLimits limits, BiConsumer<Container, HeldFile> opener) {
        this.label = label;
        this.readers = readers;
        this.limits = limits;
        this.opener = opener;
        this.maxLength = readers.stream().mapToInt(Container::maxBytes).max().orElse(0);
    }

    @Override
    public void write(byte[] source, int from, int to) {
        if (length + to - from > ContainerLimits.SMALL_FILE_BYTES && !limits.mayHoldLargeFiles()) {
            maxLength = ContainerLimits.SMALL_FILE_BYTES;
        }
        int count = Math.min(to - from, maxLength - length);
        isCut |= count < to - from;
        if (length + count > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.min(maxLength, Integer.highestOneBit(length + count - 1) * 2));
        }
        System.arraycopy(source, from, bytes, length, count);
        length += count;
    }

    @Override
    public boolean wantsMore() {
        return !isCut;
    }

    @Override
    public void end() {
        for (Container reader : readers) {
            int taken = Math.min(length, reader.maxBytes());
            opener.accept(reader, new HeldFile(label, bytes, taken, !isCut && taken == length));
        }
    }
}
