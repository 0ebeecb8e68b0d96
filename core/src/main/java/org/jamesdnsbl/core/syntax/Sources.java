package org.jamesdnsbl.core.syntax;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.BiConsumer;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.Position;
import org.jamesdnsbl.core.support.UserException;

/** Finds and opens the files of one load, and remembers each that it read or looked for. */
public final class Sources {
    static final int MAX_INCLUDE_DEPTH = 64;
    static final int MAX_INCLUDES = 100_000;
    static final long MAX_TOTAL_BYTES = 256L << 20;

    private record Open(Path path, Path realPath) {}

    private final Path folder;
    private final Map<Path, Fingerprint> fingerprints = new HashMap<>();
    private final Deque<Open> chain = new ArrayDeque<>();
    private int includes;
    private long totalBytes;

    public Sources(Path confFolder) {
        this.folder = confFolder.toAbsolutePath();
    }

    /** Every file on which the outcome depends, missing ones too. It is filled even if the load fails. */
    public Map<Path, Fingerprint> fingerprints() {
        return Map.copyOf(fingerprints);
    }

    void readRoot(Path file, BiConsumer<String, Reader> parser) {
        try {
            read(file.toAbsolutePath(), parser);
        } catch (IOException e) {
            throw UserException.cannot("read", file, e);
        }
    }

    /** Hands the parser the file's name, as positions give it, and its text. */
    void include(Word name, BiConsumer<String, Reader> parser) {
        String found = "an include of " + Mistakes.quote(name.text());
        if (chain.size() > MAX_INCLUDE_DEPTH) {
            throw Mistakes.at(name.position(), found, "includes nested at most " + MAX_INCLUDE_DEPTH + " deep");
        }
        if (++includes > MAX_INCLUDES || totalBytes > MAX_TOTAL_BYTES) {
            throw Mistakes.at(
                    name.position(),
                    found,
                    "at most " + MAX_INCLUDES + " includes and " + (MAX_TOTAL_BYTES >> 20) + " MB of text in all");
        }
        try {
            Path file = locate(name.text());
            refuseCycle(file, name.position());
            read(file, parser);
        } catch (IOException | InvalidPathException e) {
            throw Mistakes.at(name.position(), found, "a file that can be read: " + Failures.describe(e));
        }
    }

    private Path locate(String name) {
        Path inFolder = folder.resolve(name);
        if (Files.exists(inFolder)) {
            return inFolder;
        }
        // Should it appear there later, it takes the place of the one beside the including file.
        fingerprints.putIfAbsent(inFolder, Fingerprint.of(inFolder));
        return chain.getLast().path().resolveSibling(name);
    }

    private void refuseCycle(Path file, Position position) throws IOException {
        Path real = Files.exists(file) ? file.toRealPath() : file;
        if (chain.stream().anyMatch(open -> open.realPath().equals(real))) {
            StringJoiner names = new StringJoiner(" -> ");
            chain.forEach(open -> names.add(nameOf(open.path())));
            throw Mistakes.at(
                    position, "an include cycle (" + names.add(nameOf(file)) + ")", "no file to include itself");
        }
    }

    private void read(Path file, BiConsumer<String, Reader> parser) throws IOException {
        Deque<byte[]> pieces = new ArrayDeque<>();
        Fingerprint.Builder fingerprint = new Fingerprint.Builder();
        try {
            SourceFiles.read(file, piece -> {
                pieces.add(piece);
                fingerprint.add(piece);
                totalBytes += piece.length;
            });
        } catch (IOException e) {
            fingerprints.putIfAbsent(file, Fingerprint.of(e));
            throw e;
        }
        fingerprints.putIfAbsent(file, fingerprint.build());
        chain.addLast(new Open(file, file.toRealPath()));
        parser.accept(nameOf(file), SourceReader.of(pieces));
        chain.removeLast();
    }

    private String nameOf(Path file) {
        Path plain = file.normalize();
        Path base = folder.normalize();
        return (plain.startsWith(base) ? base.relativize(plain) : plain).toString();
    }
}
