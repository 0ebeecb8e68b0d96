package org.jamesdnsbl.core.syntax;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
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

    /** A file that the pass under way has read, with the bytes read up to its end. */
    record Read(String name, long checksum, long totalBytes) {}

    private final Path folder;
    private final Map<Path, Optional<String>> drafts;
    private final Map<Glob, Fingerprint> listings = new HashMap<>();
    private final List<Read> filesRead = new ArrayList<>();
    private final Map<Path, Fingerprint> fingerprints = new HashMap<>();
    private final Deque<Open> chain = new ArrayDeque<>();

    public Sources(Path confFolder) {
        this(confFolder, Map.of());
    }

    /** @param drafts by name within the folder, the text that a file would have; empty for one that would be gone */
    public Sources(Path confFolder, Map<String, Optional<String>> drafts) {
        this.folder = confFolder.toAbsolutePath();
        this.drafts = new HashMap<>();
        drafts.forEach((name, text) -> this.drafts.put(folder.resolve(name).normalize(), text));
    }

    /** Every pattern on whose matches the outcome depends. */
    public Map<Glob, Fingerprint> listings() {
        return Map.copyOf(listings);
    }

    /** Every file on which the outcome depends, missing ones too. It is filled even if the load fails. */
    public Map<Path, Fingerprint> fingerprints() {
        return Map.copyOf(fingerprints);
    }

    void readRoot(Path file, BiConsumer<String, Reader> parser) {
        rewind(0);
        try {
            read(file.toAbsolutePath(), parser);
        } catch (IOException e) {
            throw UserException.cannot("read", file, e);
        }
    }

    /** Hands the parser the file's name, as positions give it, and its text. */
    void include(Word name, BiConsumer<String, Reader> parser) {
        include(name, locate(name), parser);
    }

    void include(Word name, Path file, BiConsumer<String, Reader> parser) {
        String found = "an include of " + Mistakes.quote(isPattern(name) ? nameOf(file) : name.text());
        if (chain.size() > MAX_INCLUDE_DEPTH) {
            throw Mistakes.at(name.position(), found, "includes nested at most " + MAX_INCLUDE_DEPTH + " deep");
        }
        if (filesRead.size() > MAX_INCLUDES || totalBytes() > MAX_TOTAL_BYTES) {
            throw Mistakes.at(
                    name.position(),
                    found,
                    "at most " + MAX_INCLUDES + " includes and " + (MAX_TOTAL_BYTES >> 20) + " MB of text in all");
        }
        try {
            refuseCycle(file, name.position());
            read(file, parser);
        } catch (IOException e) {
            throw Mistakes.at(
                    name.position(), found, "a file that can be read: " + Failures.describe(e) + quotingAdvice(name));
        }
    }

    private static String quotingAdvice(Word name) {
        return name.text().startsWith("'") ? Habits.advice(name.text()) : "";
    }

    /** For text that is in no file of the configuration. */
    void includeText(String name, String text, BiConsumer<String, Reader> parser) {
        filesRead.add(new Read(name, 0, totalBytes() + text.length()));
        parser.accept(name, new StringReader(text));
    }

    /** A file that has such signs in its very name is just that file. */
    boolean isPattern(Word name) {
        return Glob.isPattern(name.text()) && !Files.exists(inFolder(name)) && !Files.exists(beside(name));
    }

    /** In the configuration folder or, if there are none, beside the including file. */
    List<Path> matches(Word pattern) {
        try {
            List<Path> inFolder = matches(new Glob(folder, pattern.text()));
            Path own = requireNonNull(chain.getLast().path().getParent());
            return inFolder.isEmpty() && !own.equals(folder) ? matches(new Glob(own, pattern.text())) : inFolder;
        } catch (IOException e) {
            throw Mistakes.at(
                    pattern.position(),
                    "an include of " + Mistakes.quote(pattern.text()),
                    "a folder that can be searched: " + Failures.describe(e));
        }
    }

    private List<Path> matches(Glob glob) throws IOException {
        Set<Path> files = new TreeSet<>(Glob.BY_NAME);
        try {
            files.addAll(glob.files());
        } catch (IOException e) {
            listings.putIfAbsent(glob, Fingerprint.of(e));
            throw e;
        }
        listings.putIfAbsent(glob, Glob.fingerprint(files));
        for (Map.Entry<Path, Optional<String>> draft : drafts.entrySet()) {
            files.removeIf(file -> file.normalize().equals(draft.getKey()));
            if (draft.getValue().isPresent() && glob.covers(draft.getKey())) {
                files.add(glob.folder().resolve(glob.folder().normalize().relativize(draft.getKey())));
            }
        }
        return List.copyOf(files);
    }

    /** The name of a file that is not read here, made relative to the folder, so that it holds wherever it is printed. */
    Word located(Word name) {
        boolean beside = !Files.exists(inFolder(name)) && Files.exists(beside(name));
        return beside ? new Word(nameOf(beside(name)), true, name.position()) : name;
    }

    int mark() {
        return filesRead.size();
    }

    List<Read> readSince(int mark) {
        return filesRead.subList(mark, filesRead.size());
    }

    /** What was read since then no longer counts against the limits. It is still watched. */
    void rewind(int mark) {
        readSince(mark).clear();
    }

    private long totalBytes() {
        return filesRead.isEmpty() ? 0 : filesRead.get(filesRead.size() - 1).totalBytes();
    }

    private Path inFolder(Word name) {
        try {
            return folder.resolve(name.text());
        } catch (InvalidPathException e) {
            throw Mistakes.at(name.position(), Mistakes.quote(name.text()), "a file name: " + Failures.describe(e));
        }
    }

    private Path beside(Word name) {
        return chain.getLast().path().resolveSibling(name.text());
    }

    private Path locate(Word name) {
        Path inFolder = inFolder(name);
        if (Files.exists(inFolder)) {
            return inFolder;
        }
        // Should it appear there later, it takes the place of the one beside the including file.
        fingerprints.putIfAbsent(inFolder, Fingerprint.of(inFolder));
        return beside(name);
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
        Optional<String> draft = drafts.get(file.normalize());
        try {
            if (draft == null) {
                SourceFiles.read(file, pieces::add);
            } else {
                pieces.add(draft.orElseThrow(() -> new NoSuchFileException(file.toString()))
                        .getBytes(UTF_8));
            }
        } catch (IOException e) {
            fingerprints.putIfAbsent(file, Fingerprint.of(e));
            throw e;
        }
        Fingerprint.Builder builder = new Fingerprint.Builder();
        pieces.forEach(builder::add);
        Fingerprint fingerprint = builder.build();
        fingerprints.putIfAbsent(file, fingerprint);
        long bytes = pieces.stream().mapToLong(piece -> piece.length).sum();
        String name = nameOf(file);
        filesRead.add(new Read(name, fingerprint.checksum(), totalBytes() + bytes));
        chain.addLast(new Open(file, draft == null ? file.toRealPath() : file));
        try {
            parser.accept(name, SourceReader.of(pieces));
        } finally {
            chain.removeLast();
        }
    }

    String nameOf(Path file) {
        Path plain = file.normalize();
        Path base = folder.normalize();
        return (plain.startsWith(base) ? base.relativize(plain) : plain).toString();
    }
}
