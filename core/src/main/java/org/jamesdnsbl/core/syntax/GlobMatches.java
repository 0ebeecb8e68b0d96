package org.jamesdnsbl.core.syntax;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The matches of one load, and which have failed. Each failure takes a match one step down: from its file to its last
 * good version, and from that to nothing. So a load that tries again after each round of failures comes to an end.
 */
public final class GlobMatches {
    /**
     * @param error that of the file on disk
     * @param leftOut no version of it is in force
     */
    public record Setback(GlobMatch.Key key, String error, long version, boolean leftOut) {}

    private final Function<GlobMatch.Key, Optional<String>> lastGood;
    private final Map<GlobMatch.Key, Setback> setbacks = new LinkedHashMap<>();
    private final List<GlobMatch> loaded = new ArrayList<>();

    /** @param lastGood gives the canonical text with which a match last loaded */
    public GlobMatches(Function<GlobMatch.Key, Optional<String>> lastGood) {
        this.lastGood = lastGood;
    }

    /** Those in the latest tree. One that is included by another comes before it. */
    public List<GlobMatch> loaded() {
        return List.copyOf(loaded);
    }

    public Collection<Setback> setbacks() {
        return List.copyOf(setbacks.values());
    }

    public void fail(GlobMatch.Key key, long version, String error) {
        Setback earlier = setbacks.get(key);
        setbacks.put(
                key,
                earlier == null
                        ? new Setback(key, error, version, lastGood.apply(key).isEmpty())
                        : new Setback(key, earlier.error(), earlier.version(), true));
    }

    @Nullable
    Setback setbackOf(GlobMatch.Key key) {
        return setbacks.get(key);
    }

    String lastGoodText(GlobMatch.Key key) {
        return lastGood.apply(key).orElseThrow();
    }

    void add(GlobMatch match) {
        loaded.add(match);
    }

    int count() {
        return loaded.size();
    }

    /** Forgets the matches that came after so many. */
    void keepFirst(int count) {
        loaded.subList(count, loaded.size()).clear();
    }
}
