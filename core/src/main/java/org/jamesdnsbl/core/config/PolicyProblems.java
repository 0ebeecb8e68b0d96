package org.jamesdnsbl.core.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.jamesdnsbl.core.context.ContestedRoute;
import org.jamesdnsbl.core.syntax.GlobMatches.Setback;
import org.jamesdnsbl.core.syntax.Mistakes;
import org.jspecify.annotations.Nullable;

/** What is wrong with the policy in force, and what of it the operator has been told, before a restart too. */
final class PolicyProblems {
    static final int MAX_LISTED = 200;

    private final KeptLines file;
    private final Set<String> told = new HashSet<>();
    /** By a hash that stays the same while the problem does. */
    private Map<String, String> current = Map.of();

    private Set<String> previous = Set.of();
    private volatile List<String> lines = List.of();

    PolicyProblems(@Nullable Path dataFolder) {
        file = new KeptLines(dataFolder, "told");
        file.read(hashes -> hashes.forEach(told::add));
    }

    static String describe(Setback setback) {
        String name = Mistakes.quote(setback.key().file());
        return setback.error()
                + (setback.leftOut() ? " (" + name + " is left out)" : " (the last good " + name + " stays in force)");
    }

    List<String> lines() {
        return lines;
    }

    void update(LoadedPolicy loaded) {
        Map<String, String> found = new LinkedHashMap<>();
        loaded.setbacks().forEach(setback -> found.put(hash(setback.error() + setback.version()), describe(setback)));
        loaded.policy().contestedRoutes().stream()
                .collect(Collectors.groupingBy(
                        route -> List.of(route.loser(), route.winner()), LinkedHashMap::new, Collectors.toList()))
                .values()
                .forEach(routes -> found.put(hash(routes.toString()), describe(routes)));
        previous = current.keySet();
        current = found;
        lines = limited(found.values());
        if (told.retainAll(found.keySet())) {
            save();
        }
    }

    private static String describe(List<ContestedRoute> routes) {
        return routes.get(0)
                + (routes.size() == 1 ? "" : ", and that of " + (routes.size() - 1) + " more of its entries");
    }

    /**
     * Sends one notice of all that is new.
     *
     * @param still the files have stopped changing; else one may be half written, and only what has lasted is told
     */
    void tell(boolean still, BiConsumer<String, String> notice) {
        List<String> news = current.keySet().stream()
                .filter(hash -> !told.contains(hash) && (still || previous.contains(hash)))
                .toList();
        if (!news.isEmpty()) {
            notice.accept(
                    "The configuration needs mending",
                    String.join("\n\n", limited(news.stream().map(current::get).toList()))
                            + "\n\nAll the rest is in force. Run \"dnsbl check\" after mending it.\n");
            told.addAll(news);
            save();
        }
    }

    private void save() {
        file.write(told::forEach);
    }

    private static List<String> limited(Collection<String> all) {
        List<String> lines = new ArrayList<>(all.stream().limit(MAX_LISTED).toList());
        if (all.size() > MAX_LISTED) {
            lines.add((all.size() - MAX_LISTED) + " more problems are not shown");
        }
        return List.copyOf(lines);
    }

    private static String hash(String text) {
        return Hashing.farmHashFingerprint64().hashString(text, UTF_8).toString();
    }
}
