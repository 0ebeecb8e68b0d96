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
import org.jamesdnsbl.core.support.Position;
import org.jamesdnsbl.core.verify.VerifyRule;
import org.jspecify.annotations.Nullable;

/** A compiled configuration. It never changes, so a transaction can keep the one that it began with. */
public final class Policy {
    /** An {@code env_to} entry, and the context that won it. */
    record Claim(Context context, Position position) {}

    private final List<Context> topLevel;
    private final Map<String, Context> contexts;
    private final Map<String, Claim> claims;
    private final Map<String, Route> routes;
    private final Claim fallback;
    private final Set<Zone> zones = new LinkedHashSet<>();
    private final List<AutoWhiteRule> autoWhiteRules = new ArrayList<>();

    Policy(
            List<Context> topLevel,
            Map<String, Context> contexts,
            Map<String, Claim> claims,
            Map<String, Route> routes) {
        this.topLevel = List.copyOf(topLevel);
        this.contexts = contexts;
        this.claims = claims;
        this.routes = Collections.unmodifiableMap(routes);
        this.fallback = new Claim(topLevel.get(0), topLevel.get(0).position());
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
        Claim claim = Objects.requireNonNullElse(first(claims, recipient), fallback);
        return claim.context().select(sender.withoutBatv().lookupKeys(), claim.position());
    }

    /** Empty for a local part that names a further hop, since a primary that trusts us might follow it. */
    public Optional<Route> route(Address recipient) {
        return recipient.hasRoutingCharacters() ? Optional.empty() : Optional.ofNullable(first(routes, recipient));
    }

    /** Empty if the login has no limit. */
    public Optional<RateLimit> rateLimit(String login) {
        return Optional.ofNullable(login.contains("@") ? first(claims, Address.of(login)) : null)
                .flatMap(claim -> claim.context().rules().rates())
                .or(() -> fallback.context().rules().rates())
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
                || address.lookupKeys().stream()
                        .map(claims::get)
                        .anyMatch(claim -> claim != null && claim.context().isWithin(owner));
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

    private static <T> @Nullable T first(Map<String, T> table, Address address) {
        for (String key : address.lookupKeys()) {
            T value = table.get(key);
            if (value != null) {
                return value;
            }
        }
        return null;
    }
}
