package org.jamesdnsbl.core.config;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.context.Policy;
import org.jamesdnsbl.core.context.Route;
import org.jamesdnsbl.core.files.WriteLock;
import org.jamesdnsbl.core.settings.Folders;
import org.jamesdnsbl.core.support.UserException;
import org.jamesdnsbl.core.syntax.GlobMatch;
import org.jamesdnsbl.core.syntax.GlobMatches.Setback;

/** Writes and removes {@code customers/NAME.conf}. Each change is first tried on a load that sees it as a draft. */
public record CustomerFiles(Folders folders) {
    private static final String FOLDER = "customers";
    private static final int MAX_NAME_LENGTH = 90;

    /** A name for the customer with this domain. A dot would make it read as a context within another. */
    public static String nameFor(String domain) {
        String name =
                domain.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9_-]+", "-").replaceAll("^[_-]+|-+$", "");
        return name.isEmpty() ? "customer" : name.substring(0, Math.min(name.length(), MAX_NAME_LENGTH));
    }

    public Path fileOf(String name) {
        return folders.conf().resolve(relative(name));
    }

    private static String relative(String name) {
        return FOLDER + "/" + name + ".conf";
    }

    /**
     * @param domains canonical keys
     * @return the warnings that the new file draws
     * @throws UserException if nothing was written
     */
    public List<String> add(String name, List<String> domains, List<Endpoint> primaries) {
        String text = """
                context %s {
                    env_to { %s; };
                    relay %s;

                    # Ask the primary whether a user exists, so that we refuse what it would refuse.
                    verify %s;
                };
                """.formatted(
                        name,
                        String.join("; ", domains),
                        primaries.stream().map(Endpoint::toString).collect(Collectors.joining(" ")),
                        primaries.get(0));
        Path file = fileOf(name);
        Path folder = folders.conf().resolve(FOLDER);
        try {
            if (!Files.isDirectory(folder)) {
                tryAdding(name, text, domains);
                Files.createDirectories(folder);
            }
            // Two commands at once must not both find a domain free.
            return WriteLock.holding(folder.resolve(".lock"), () -> {
                List<String> warnings = tryAdding(name, text, domains);
                Path draft = folder.resolve("." + name + ".new");
                Files.deleteIfExists(draft);
                Files.writeString(draft, text, StandardOpenOption.CREATE_NEW, StandardOpenOption.SYNC);
                Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
                return warnings;
            });
        } catch (IOException e) {
            throw UserException.cannot("write", file, e);
        }
    }

    private List<String> tryAdding(String name, String text, List<String> domains) {
        if (Files.exists(fileOf(name), LinkOption.NOFOLLOW_LINKS)) {
            throw refusal(fileOf(name) + " exists; edit it, or choose another name");
        }
        LoadedPolicy before = PolicyLoader.load(folders);
        domains.forEach(domain -> routeOf(before.policy(), domain).ifPresent(route -> {
            throw refusal(domain + " is routed by " + route.customer() + " at "
                    + route.position().fileAndLine());
        }));
        LoadedPolicy after = tryChange(before, name, Optional.of(text));
        if (contextsIn(after, name).isEmpty()) {
            throw refusal(folders.policyFile() + " would not read the new file; add the line: include \"" + FOLDER
                    + "/*.conf\";");
        }
        return after.warnings().stream()
                .filter(warning -> warning.contains(relative(name)))
                .toList();
    }

    /** That of a user, and for subdomains of a subdomain, that no list can name. */
    private static Optional<Route> routeOf(Policy policy, String domain) {
        return policy.route(Address.of("\t@" + (domain.startsWith(".") ? "\t" : "") + domain));
    }

    /**
     * @return the dotted names of the contexts that the file held
     * @throws UserException if nothing was removed
     */
    public List<String> remove(String name) {
        Path file = fileOf(name);
        if (!Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
            throw refusal("there is no " + file + "; \"dnsbl customer list --json\" names each customer's file");
        }
        try {
            return WriteLock.holding(file.resolveSibling(".lock"), () -> {
                LoadedPolicy before = PolicyLoader.load(folders);
                tryChange(before, name, Optional.empty());
                Files.delete(file);
                return contextsIn(before, name);
            });
        } catch (IOException e) {
            throw UserException.cannot("remove", file, e);
        }
    }

    /** Another customer's file that is broken already is no obstacle. */
    private LoadedPolicy tryChange(LoadedPolicy before, String name, Optional<String> text) {
        LoadedPolicy after;
        try {
            after = PolicyLoader.loadWith(folders, Map.of(relative(name), text));
        } catch (UserException e) {
            throw refusal("the result would not load: " + e.getMessage());
        }
        Set<GlobMatch.Key> broken = before.setbacks().stream().map(Setback::key).collect(Collectors.toSet());
        for (Setback setback : after.setbacks()) {
            if (!broken.contains(setback.key())) {
                throw refusal("the result would not load: " + setback.error());
            }
        }
        return after;
    }

    private static List<String> contextsIn(LoadedPolicy loaded, String name) {
        return loaded.matches().stream()
                .filter(match -> match.key().file().equals(relative(name)))
                .flatMap(match -> match.contexts().stream())
                .toList();
    }

    private static UserException refusal(String why) {
        return new UserException("nothing was changed: " + why);
    }
}
