package org.jamesdnsbl.core.syntax;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.regex.PatternSyntaxException;

/** A file name with wildcards, and the folder that it is relative to. As in a shell, a wildcard skips hidden names. */
public record Glob(Path folder, String pattern) {
    static final Comparator<Path> BY_NAME = Comparator.comparing(Path::toString);

    static boolean isPattern(String name) {
        return name.indexOf('*') >= 0 || name.indexOf('?') >= 0 || name.indexOf('[') >= 0;
    }

    /** Of the names that match now. */
    public Fingerprint fingerprint() {
        try {
            return fingerprint(files());
        } catch (IOException e) {
            return Fingerprint.of(e);
        }
    }

    static Fingerprint fingerprint(Collection<Path> files) {
        Fingerprint.Builder builder = new Fingerprint.Builder();
        files.forEach(file -> builder.add((file + "\0").getBytes(UTF_8)));
        return builder.build();
    }

    /** In the order of names. A folder that is missing has none; one that cannot be read is a failure. */
    List<Path> files() throws IOException {
        Path names = Path.of(pattern);
        List<Path> found = List.of(names.isAbsolute() ? folder.resolve(names.getRoot()) : folder);
        for (Path name : names) {
            List<Path> deeper = new ArrayList<>();
            for (Path parent : found) {
                if (isPattern(name.toString())) {
                    list(parent, name.toString(), deeper);
                } else if (!Files.notExists(parent.resolve(name)) && !Files.isRegularFile(parent)) {
                    deeper.add(parent.resolve(name));
                }
            }
            found = deeper;
        }
        return found.stream()
                .filter(file -> !Files.isDirectory(file))
                .sorted(BY_NAME)
                .toList();
    }

    /** Whether this file would match, were it there. */
    boolean covers(Path file) throws IOException {
        Path wanted = folder.resolve(pattern).normalize();
        boolean covers = wanted.getNameCount() == file.getNameCount();
        for (int i = 0; covers && i < file.getNameCount(); i++) {
            covers = wanted.getName(i).equals(file.getName(i))
                    || matcher(wanted.getName(i).toString()).matches(file.getName(i));
        }
        return covers;
    }

    private void list(Path parent, String wildcard, List<Path> into) throws IOException {
        PathMatcher matcher = matcher(wildcard);
        try (DirectoryStream<Path> children = Files.newDirectoryStream(parent)) {
            for (Path child : children) {
                if (matcher.matches(child.getFileName())) {
                    into.add(child);
                }
            }
        } catch (NoSuchFileException | NotDirectoryException none) {
            return;
        } catch (DirectoryIteratorException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    private PathMatcher matcher(String wildcard) throws IOException {
        try {
            PathMatcher matcher = folder.getFileSystem().getPathMatcher("glob:" + wildcard);
            return name -> (wildcard.startsWith(".") || !name.toString().startsWith(".")) && matcher.matches(name);
        } catch (PatternSyntaxException e) {
            throw new IOException("a faulty pattern (" + e.getDescription() + ")", e);
        }
    }
}
