package org.jamesdnsbl.core.config;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jamesdnsbl.core.context.Misfits;
import org.jamesdnsbl.core.context.Misfits.Misfit;
import org.jamesdnsbl.core.context.PolicyCompiler;
import org.jamesdnsbl.core.support.Position;
import org.jamesdnsbl.core.support.UserException;
import org.jamesdnsbl.core.syntax.GlobMatch;
import org.jamesdnsbl.core.syntax.GlobMatches;
import org.jamesdnsbl.core.syntax.Mistakes;
import org.jamesdnsbl.core.syntax.Parser;
import org.jamesdnsbl.core.syntax.Sources;
import org.jamesdnsbl.core.syntax.Warnings;

/** One load. It parses and compiles until every match of a pattern that does not fit has been replaced or left out. */
final class PolicyLoad {
    private static final String FILE = "dnsbl.conf";

    private final Path folder;
    private final Sources sources;
    private final LastGood lastGood;
    private final GlobMatches matches;

    PolicyLoad(Path folder, Sources sources, LastGood lastGood) {
        this.folder = folder;
        this.sources = sources;
        this.lastGood = lastGood;
        matches = new GlobMatches(lastGood::textOf);
    }

    /** When there is no policy to keep, as at start-up: whatever can be in force is better than nothing. */
    LoadedPolicy first() {
        return load(false);
    }

    /**
     * Fails rather than take a customer's routes away by accident, since its mail would then be refused for good.
     *
     * @param inForce the matches in the policy that stays if this fails
     */
    LoadedPolicy again(Set<GlobMatch.Key> inForce) {
        LoadedPolicy loaded = load(true);
        for (GlobMatches.Setback setback : matches.setbacks()) {
            if (setback.leftOut() && inForce.contains(setback.key())) {
                throw new UserException(setback.error());
            }
        }
        return loaded;
    }

    private LoadedPolicy load(boolean reload) {
        while (true) {
            Warnings warnings = new Warnings();
            Parser.Tree tree = Parser.parse(folder.resolve(FILE), sources, matches, warnings);
            PolicyCompiler.Result compiled;
            try {
                compiled = PolicyCompiler.compile(tree.contexts(), folder, warnings);
            } catch (Misfits misfits) {
                if (blame(misfits.all())) {
                    continue;
                }
                throw misfits;
            }
            List<Misfit> emptied = emptied(tree, compiled);
            if (!blame(emptied)) {
                if (reload && !emptied.isEmpty()) {
                    throw emptied.get(0).mistake();
                }
                return new LoadedPolicy(tree.contexts(), compiled, warnings.lines(), matches);
            }
        }
    }

    /** The customers that had all their routes from an included file, still include it, and now get none. */
    private List<Misfit> emptied(Parser.Tree tree, PolicyCompiler.Result compiled) {
        List<Misfit> emptied = new ArrayList<>();
        compiled.policy().customers().forEach((customer, profile) -> {
            if (compiled.routeFiles().getOrDefault(customer, Set.of()).isEmpty()) {
                Position relay = profile.route().position();
                Set<String> included = tree.filesByContext().getOrDefault(customer.name(), Set.of());
                lastGood.routeFilesOf(customer.name()).stream()
                        .filter(file -> included.contains(file) && !file.equals(relay.file()))
                        .sorted()
                        .findFirst()
                        .map(file -> Mistakes.at(
                                List.of(new Position(file, 1, 1)),
                                "no recipient left for " + customer,
                                "at least one; to end this customer, remove its relay at " + relay.fileAndLine()))
                        .ifPresent(mistake -> emptied.add(new Misfit(customer.name(), mistake)));
            }
        });
        return emptied;
    }

    /** False if no match is at fault. */
    private boolean blame(List<Misfit> misfits) {
        if (misfits.isEmpty()) {
            return false;
        }
        Map<String, List<GlobMatch>> byFile = new HashMap<>();
        for (GlobMatch match : matches.loaded()) {
            match.files()
                    .forEach(file -> byFile.computeIfAbsent(file, first -> new ArrayList<>())
                            .add(match));
        }
        Map<GlobMatch.Key, Runnable> failures = new LinkedHashMap<>();
        for (Misfit misfit : misfits) {
            String error = String.valueOf(misfit.mistake().getMessage());
            culprit(misfit, byFile)
                    .ifPresent(match ->
                            failures.putIfAbsent(match.key(), () -> matches.fail(match.key(), match.version(), error)));
        }
        failures.values().forEach(Runnable::run);
        return !failures.isEmpty();
    }

    /** Of two files that clash the newcomer yields, or a new customer could put out an old one by taking its name. */
    private Optional<GlobMatch> culprit(Misfit misfit, Map<String, List<GlobMatch>> byFile) {
        List<GlobMatch> parties = misfit.mistake().places().stream()
                .flatMap(place -> byFile.getOrDefault(place.file(), List.of()).stream()
                        .filter(match -> match.gave(misfit.context(), place.file()))
                        .limit(1))
                .toList();
        return parties.stream()
                .filter(match -> parties.size() > 1 && !isUnchanged(match))
                .findFirst()
                .or(() -> parties.stream().findFirst());
    }

    private boolean isUnchanged(GlobMatch match) {
        StringBuilder text = new StringBuilder();
        LoadedPolicy.print(match, Map.of(), line -> text.append(line).append('\n'));
        return lastGood.textOf(match.key())
                .filter(kept -> kept.contentEquals(text))
                .isPresent();
    }
}
