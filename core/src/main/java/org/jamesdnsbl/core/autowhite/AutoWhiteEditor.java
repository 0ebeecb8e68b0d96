package org.jamesdnsbl.core.autowhite;

import java.nio.file.Path;
import java.time.Clock;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jamesdnsbl.core.settings.Folders;
import org.jamesdnsbl.core.store.Backing;

/** One autowhite file, for the command line. Methods block, and throw a {@link UserException} that names the file. */
public final class AutoWhiteEditor {
    private final List<AutoWhiteRule> rules;
    private final Path path;
    private final Clock clock;
    private final FileAutoWhiteStore file;
    private final AutoWhiteStore store;

    private AutoWhiteEditor(Folders folders, Backing backing, List<AutoWhiteRule> rules) {
        String name = rules.get(0).file();
        Path located = AutoWhiteFiles.locate(folders, name);
        FileAutoWhiteStore local = new FileAutoWhiteStore(() -> located, AutoWhiteFiles.lockFile(folders));
        this.rules = rules;
        this.path = located;
        this.clock = backing.clock();
        this.file = local;
        this.store = backing.redis()
                .<AutoWhiteStore>map(redis -> new SharedAutoWhiteStore(local, redis, name))
                .orElse(local);
    }

    /** One editor for each file that the statements name. */
    public static List<AutoWhiteEditor> of(Folders folders, Backing backing, List<AutoWhiteRule> rules) {
        return rules.stream()
                .collect(Collectors.groupingBy(
                        rule -> AutoWhiteFiles.identify(folders, rule.file()), LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(ofOneFile -> new AutoWhiteEditor(folders, backing, ofOneFile))
                .toList();
    }

    /** The statements that name this file. */
    public List<AutoWhiteRule> rules() {
        return rules;
    }

    /** As the first of the statements gives it. */
    public String name() {
        return rules.get(0).file();
    }

    public Path path() {
        return path;
    }

    /** Visits the entries that are in force under any of the statements, and returns what could not be read. */
    public List<String> list(Consumer<Correspondent> visitor) {
        file.refresh();
        int days = rules.stream().mapToInt(AutoWhiteRule::days).max().orElseThrow();
        long expired = AutoWhite.expiredUpTo(clock, days);
        store.forEach(entry -> {
            if (entry.lastMessage() > expired) {
                visitor.accept(entry);
            }
        });
        return file.complaints();
    }

    /** @param keys from {@link Correspondent#keyOf} */
    public void add(List<String> keys) {
        keys.forEach(key -> store.put(new Correspondent(key, clock.instant().getEpochSecond())));
        file.flush();
    }

    /** Returns whether the address was there. */
    public boolean remove(String key) {
        return store.remove(key, clock.instant().getEpochSecond());
    }
}
