package org.jamesdnsbl.core.context;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.address.Domains;
import org.jamesdnsbl.core.autowhite.AutoWhiteRule;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.customer.CustomerTerms;
import org.jamesdnsbl.core.lists.Zone;
import org.jamesdnsbl.core.ratelimit.RateLimit;
import org.jamesdnsbl.core.verify.VerifyRule;

/** A compiled configuration. It never changes, so a transaction can keep the one that it began with. */
public final class Policy {
    private final List<Context> topLevel;
    private final Map<String, Context> contexts;
    private final Selector selector;
    private final RouteTable routes;
    private final DomainRoutes domainRoutes;
    private final LookupKeys keys;
    private final Set<Zone> zones = new LinkedHashSet<>();
    private final List<AutoWhiteRule> autoWhiteRules = new ArrayList<>();

    Policy(
            List<Context> topLevel,
            Map<String, Context> contexts,
            Selector selector,
            RouteTable routes,
            LookupKeys keys) {
        this.topLevel = List.copyOf(topLevel);
        this.contexts = contexts;
        this.selector = selector;
        this.routes = routes;
        this.domainRoutes = new DomainRoutes(routes.routes());
        this.keys = keys;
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
        return selector.select(keys.of(sender.withoutBatv()), keys.of(recipient));
    }

    /** Empty for a local part that names a further hop, since a primary that trusts us might follow it. */
    public Optional<Route> route(Address recipient) {
        return recipient.hasRoutingCharacters() ? Optional.empty() : listedRoute(recipient);
    }

    private Optional<Route> listedRoute(Address address) {
        for (String key : keys.of(address)) {
            Route route = routes.routes().get(key);
            if (route != null) {
                return Optional.of(route);
            }
        }
        return Optional.empty();
    }

    /**
     * For ETRN: every route that mail for this domain may take, found at a cost that does not grow with the policy.
     *
     * @param domain in any case, and in ASCII or not
     */
    public Set<Route> routesOfDomain(String domain, boolean withSubdomains) {
        return domain.length() > LookupKeys.MAX_DOMAIN_LENGTH
                ? Set.of()
                : domainRoutes.of(Domains.toAscii(domain).orElse(domain), withSubdomains);
    }

    /** Whose address this is, even if {@link #route} denies it for its local part; else {@link Customer#NONE}. */
    public Customer customerOf(Address address) {
        return listedRoute(address).map(Route::customer).orElse(Customer.NONE);
    }

    /** Every context with {@code relay}, in the order written. */
    public Map<Customer, CustomerProfile> customers() {
        return routes.customers();
    }

    /** The defaults for one that this policy does not know. */
    public CustomerTerms termsOf(Customer customer) {
        CustomerProfile profile = customers().get(customer);
        return profile == null ? CustomerTerms.DEFAULT : profile.terms();
    }

    /** The {@code srs} domains of all customers. */
    public Set<String> srsDomains() {
        return routes.srsDomains();
    }

    public List<ContestedRoute> contestedRoutes() {
        return routes.contested();
    }

    /** Empty if the login has no limit. */
    public Optional<RateLimit> rateLimit(String login) {
        return selector.claimant(login.contains("@") ? keys.of(Address.of(login)) : List.of())
                .flatMap(context -> context.rules().rates())
                .or(() -> topLevel.get(0).rules().rates())
                .flatMap(rates -> rates.limitOf(login));
    }

    /** The nearest {@code verify} that covers the recipient, with the filtering context's {@code verify_unreachable}. */
    public Optional<VerifyRule> verifyRule(Context filtering, Address recipient) {
        return verifier(filtering, recipient)
                .flatMap(Context::ownVerify)
                .map(rule ->
                        new VerifyRule(rule.host(), filtering.rules().defersUnverified(), rule.position(), rule.tls()));
    }

    private static Optional<Context> verifier(Context filtering, Address recipient) {
        return filtering.nearest(context -> context.ownVerify().isPresent()
                && context.bounds().map(bounds -> bounds.covers(recipient)).orElse(true));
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
                || selector.claimant(keys.of(address))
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

    /** By domain, {@code .domain} (its subdomains) or full address. */
    public Map<String, Route> routes() {
        return routes.routes();
    }
}
