package org.jamesdnsbl.core.config;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jamesdnsbl.core.syntax.Fingerprint;
import org.jamesdnsbl.core.syntax.Glob;
import org.jamesdnsbl.core.syntax.Sources;
import org.jspecify.annotations.Nullable;

/**
 * Takes the fingerprints of files, and reads only those whose attributes have changed. Polling sees what a watch service
 * misses: network file systems, swapped symbolic links, and folders that do not exist yet.
 */
final class FileWatch {
    /** Some file systems keep time in steps of two seconds, so an edit this soon after another may leave no trace. */
    private static final Duration TIME_STEP = Duration.ofSeconds(3);

    private record Seen(Map<String, Object> attributes, Instant since, boolean settled, Fingerprint fingerprint) {}

    /** What the files held, and which names the patterns matched. */
    record View(Map<Path, Fingerprint> files, Map<Glob, Fingerprint> listings) {
        static View of(Sources sources) {
            return new View(sources.fingerprints(), sources.listings());
        }
    }

    private final Clock clock;
    private Map<Path, Seen> seen = Map.of();

    FileWatch(Clock clock) {
        this.clock = clock;
    }

    /** The same files and patterns, as they are now. */
    View look(View before) {
        Map<Glob, Fingerprint> listings = new HashMap<>();
        before.listings().keySet().forEach(glob -> listings.put(glob, glob.fingerprint()));
        return new View(look(before.files().keySet()), listings);
    }

    private Map<Path, Fingerprint> look(Set<Path> files) {
        Map<Path, Seen> now = new HashMap<>();
        Map<Path, Fingerprint> fingerprints = new HashMap<>();
        for (Path file : files) {
            Seen latest = look(file, seen.get(file));
            now.put(file, latest);
            fingerprints.put(file, latest.fingerprint());
        }
        seen = now;
        return fingerprints;
    }

    private Seen look(Path file, @Nullable Seen before) {
        Map<String, Object> attributes = attributes(file);
        Instant now = clock.instant();
        if (before == null || !before.attributes().equals(attributes)) {
            return new Seen(attributes, now, false, Fingerprint.of(file));
        }
        if (before.settled()) {
            return before;
        }
        Fingerprint fingerprint = Fingerprint.of(file);
        // A failure to read, such as too many open files, may pass without any change to the file.
        boolean settled =
                fingerprint.failure().isEmpty() && now.isAfter(before.since().plus(TIME_STEP));
        return new Seen(attributes, before.since(), settled, fingerprint);
    }

    /** The change time gives away a copy that keeps size and modification time, as rsync makes them. */
    private static Map<String, Object> attributes(Path file) {
        boolean unix = file.getFileSystem().supportedFileAttributeViews().contains("unix");
        try {
            return Files.readAttributes(
                    file, unix ? "unix:size,lastModifiedTime,fileKey,ctime" : "size,lastModifiedTime,fileKey");
        } catch (IOException missing) {
            return Map.of();
        }
    }
}
