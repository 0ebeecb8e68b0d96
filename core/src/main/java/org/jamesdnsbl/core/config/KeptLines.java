package org.jamesdnsbl.core.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jamesdnsbl.core.files.DurableFiles;
import org.jamesdnsbl.core.support.Failures;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * A text file in the data folder's {@code last-good}, whose first line gives its format. It only softens a later fault,
 * so it must cause none: one that cannot be read counts as empty, and lines that cannot be written stay in memory.
 */
final class KeptLines {
    static final String FOLDER = "last-good";
    private static final String FORMAT = "dnsbl last-good 1";

    private final @Nullable Path file;
    private @Nullable List<String> unwritten;

    KeptLines(@Nullable Path dataFolder, String name) {
        file = dataFolder == null ? null : dataFolder.resolve(FOLDER).resolve(name);
    }

    /** @param reader is not called if there is nothing to read; may throw {@link IllegalArgumentException} */
    void read(Consumer<Stream<String>> reader) {
        if (unwritten != null) {
            reader.accept(unwritten.stream());
        } else if (file != null && Files.exists(file)) {
            try (BufferedReader in = Files.newBufferedReader(file, UTF_8)) {
                if (!FORMAT.equals(in.readLine())) {
                    throw new IOException("its format is not \"" + FORMAT + "\"");
                }
                reader.accept(in.lines());
            } catch (IOException | UncheckedIOException | IllegalArgumentException e) {
                warn("is not used", e);
            }
        }
    }

    /** @param writer gives each line to its argument, and may be called twice */
    void write(Consumer<Consumer<String>> writer) {
        if (file != null) {
            try {
                DurableFiles.replace(file, out -> {
                    writeLine(out, FORMAT);
                    writer.accept(line -> writeLine(out, line));
                });
                unwritten = null;
                return;
            } catch (IOException | UncheckedIOException e) {
                warn("cannot be written, so a restart will find an older one or none", e);
            }
        }
        List<String> lines = new ArrayList<>();
        writer.accept(lines::add);
        unwritten = lines;
    }

    void clear() {
        unwritten = List.of();
        try {
            if (file != null && Files.exists(file)) {
                Files.delete(file);
            }
        } catch (IOException e) {
            warn("cannot be removed", e);
        }
    }

    private static void writeLine(OutputStream out, String line) {
        try {
            out.write(line.getBytes(UTF_8));
            out.write('\n');
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The logger is made late, since a command that only loads the policy starts faster without one. */
    private void warn(String what, Exception cause) {
        LoggerFactory.getLogger(KeptLines.class).warn("{} {}: {}", file, what, Failures.describe(cause));
    }
}
