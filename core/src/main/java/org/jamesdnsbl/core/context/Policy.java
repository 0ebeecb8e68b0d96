package org.jamesdnsbl.core.context;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.autowhite.AutoWhiteRule;
import org.jamesdnsbl.core.lists.Zone;
import org.jamesdnsbl.core.ratelimit.RateLimit;
import org.jamesdnsbl.core.verify.VerifyRule;

/** A compiled configuration. It never changes, so a transaction can keep the one that it began with. */
public final class Policy {
    private final List<Context> topLevel;
    private final Map<String, Context> contexts;
    private final Selector selector;
    private final Map<String, Route> routes;
    private final Set<Zone> zones = new LinkedHashSet<>();
    private final List<AutoWhiteRule> autoWhiteRules = new ArrayList<>();

    Policy(List<Context> topLevel, Map<String, Context> contexts, Selector selector, Map<String, Route> routes) {
        this.topLevel = List.copyOf(topLevel);
        this.contexts = contexts;
        this.selector = selector;
        this.routes = Collections.unmodifiableMap(routes);
        for (Context context : contexts.values()) {
            context.lists().forEach(entry -> zones.add(entry.zone()));
            context.content().ifPresent(content -> {
                content.filters().forEach(entry -> zones.add(entry.zone()));
                content.uribls().forEach(entry -> zones.add(entry.zone()));
            });
            context.rules().ownAutoWhite().ifPresent(autoWhiteRules::add);
        }
    }

    /** The filtering context and its word on the sender. A BATV sender is looked up without its tag. */
    public Selection select(Address sender, Address recipient) {
        return selector.select(sender.withoutBatv().lookupKeys(), recipient.lookupKeys());
    }

    /** Empty for a local part that names a further hop, since a primary that trusts us might follow it. */
    public Optional<Route> route(Address recipient) {
        if (recipient.hasRoutingCharacters()) {
            return Optional.empty();
        }
        return recipient.lookupKeys().stream()
                .map(routes::get)
                .filter(Objects::nonNull)
                .findFirst();
    }

    /** Empty if the login has no limit. */
    public Optional<RateLimit> rateLimit(String login) {
        return selector.claimant(login.contains("@") ? Address.of(login).lookupKeys() : List.of())
                .flatMap(context -> context.rules().rates())
                .or(() -> topLevel.get(0).rules().rates())
                .flatMap(rates -> rates.limitOf(login));
    }

    /** The nearest {@code verify} that covers the recipient, with the filtering context's {@code verify_unreachable}. */
    public Optional<VerifyRule> verifyRule(Context filtering, Address recipient) {
        return filtering
                .nearest(context -> context.ownVerify().isPresent()
                        && context.bounds().map(keys -> keys.covers(recipient)).orElse(true))
                .flatMap(Context::ownVerify)
                .map(rule -> new VerifyRule(rule.host(), filtering.rules().defersUnverified(), rule.position()));
    }

    /** The sender wrote to the recipient: the file that the recipient enters, if any. */
    public Optional<AutoWhiteRule> autoWhiteToLearn(Address sender, Address recipient) {
        if (sender.isNull() || recipient.isNull()) {
            return Optional.empty();
        }
        return select(recipient, sender.withoutBatv())
                .context()
                .nearest(context -> context.rules().ownAutoWhite().isPresent())
                .filter(owner -> !isInsider(recipient.withoutBatv(), owner, sender))
                .flatMap(Context::autoWhite);
    }

    /**
     * Spammers forge a site's own addresses, so those are never learned. A context that no {@code env_to} bounds would
     * cover the world and learn nothing; its own addresses are its descendants', and those at the writer's domain.
     */
    private boolean isInsider(Address address, Context owner, Address writer) {
        Optional<Recipients> bounds = owner.bounds();
        if (bounds.isPresent()) {
            return bounds.get().covers(address);
        }
        return address.domain().equals(writer.domain())
                || selector.claimant(address.lookupKeys())
                        .filter(context -> context.isWithin(owner))
                        .isPresent();
    }

    /** The zones that some context asks. */
    public Set<Zone> zones() {
        return Collections.unmodifiableSet(zones);
    }

    public List<AutoWhiteRule> autoWhiteRules() {
        return Collections.unmodifiableList(autoWhiteRules);
    }

    public List<Context> topLevel() {
        return topLevel;
    }

    public Optional<Context> context(String dottedName) {
        return Optional.ofNullable(contexts.get(dottedName.toLowerCase(Locale.ROOT)));
    }

    /** By domain or full address. */
    public Map<String, Route> routes() {
        return routes;
    }
}
