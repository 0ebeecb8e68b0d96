package org.jamesdnsbl.core.content;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jamesdnsbl.core.content.hosts.HostNames;
import org.jamesdnsbl.core.content.hosts.Suffixes;
import org.jamesdnsbl.core.content.text.Findings;
import org.jamesdnsbl.core.content.text.HtmlTags;
import org.jamesdnsbl.core.support.Printable;
import org.jspecify.annotations.Nullable;

/** What one {@link ContentSettings} sees in a message. Ignored hosts are dropped first, so they use up no limit. */
final class Tally implements Findings {
    /** With no {@code host_limit}: how many hosts {@code filter} checks, and how many domains {@code uribl} does. */
    static final int DEFAULT_CHECKED = 200;

    /** No more hosts are kept, whatever {@code host_limit} says. */
    static final int MAX_HOSTS = 200_000;

    private final ContentSettings settings;
    private final Suffixes suffixes;
    private final Set<String> knownTags;
    private final FirstSeen hosts;

    /** Kept apart from the hosts, so that a flood of subdomains hides no other domain. */
    private final FirstSeen domains;

    private int badTags;

    private Tally(ContentSettings settings, int hostCapacity, int domainCapacity) {
        this.settings = settings;
        this.suffixes = new Suffixes(settings.tlds(), settings.cctlds());
        this.knownTags = Objects.requireNonNullElse(settings.htmlTags(), HtmlTags.STANDARD);
        this.hosts = new FirstSeen(hostCapacity);
        this.domains = new FirstSeen(domainCapacity);
    }

    /** Keeps only what the verdict needs. */
    static Tally forVerdict(ContentSettings settings) {
        ContentSettings.Limit limit = settings.hostLimit();
        if (limit == null) {
            return new Tally(settings, DEFAULT_CHECKED, settings.uribls().isEmpty() ? 0 : DEFAULT_CHECKED);
        }
        // To refuse more than N hosts, one more must be seen.
        return new Tally(settings, (int) Math.min(limit.max() + (limit.message() == null ? 0L : 1L), MAX_HOSTS), 0);
    }

    static Tally forReport(ContentSettings settings) {
        return new Tally(settings, MAX_HOSTS, 0);
    }

    @Override
    public void host(String host, boolean isLink) {
        if (!(hosts.hasRoom(isLink) || domains.hasRoom(isLink)) || hosts.has(host, isLink) || isIgnored(host)) {
            return;
        }
        String domain = domainOf(host);
        if (domain != null) {
            hosts.add(host, isLink);
            domains.add(domain, isLink);
        }
    }

    @Override
    public void startTag(String name) {
        if (!knownTags.contains(name) && !HtmlTags.isNamespaced(name)) {
            badTags++;
        }
    }

    ContentSettings settings() {
        return settings;
    }

    List<String> hosts() {
        return hosts.names();
    }

    /** The registered domains and the address literals to ask URI lists about. */
    List<String> domains() {
        return settings.hostLimit() == null
                ? domains.names()
                : hosts().stream()
                        .map(host -> requireNonNull(domainOf(host)))
                        .distinct()
                        .toList();
    }

    int badTags() {
        return badTags;
    }

    boolean isIgnored(String host) {
        return HostNames.isLiteral(host)
                ? settings.ignored().contains(host)
                : Suffixes.suffixStart(host, settings.ignored()) >= 0;
    }

    /** An address stands for itself. Null if this is no host under these settings. */
    @Nullable
    String domainOf(String host) {
        return HostNames.isLiteral(host) ? host : suffixes.registeredDomain(host);
    }

    /** The refusal by {@code host_limit on} or {@code html_limit on}, if there is one. */
    Optional<ContentResult.Refusal> beyondLimit() {
        return beyond(settings.hostLimit(), hosts().size(), ContentResult.Kind.HOST_LIMIT)
                .or(() -> beyond(settings.htmlLimit(), badTags, ContentResult.Kind.HTML_LIMIT));
    }

    private static Optional<ContentResult.Refusal> beyond(
            ContentSettings.@Nullable Limit limit, int count, ContentResult.Kind kind) {
        if (limit == null || limit.message() == null || count <= limit.max()) {
            return Optional.empty();
        }
        return Optional.of(new ContentResult.Refusal(kind, Printable.line(limit.message()), null, limit.position()));
    }
}
