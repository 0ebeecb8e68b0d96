package org.jamesdnsbl.core.context;

import static java.util.Objects.requireNonNull;

import java.net.InetAddress;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.autowhite.AutoWhiteRule;
import org.jamesdnsbl.core.content.ContentSettings;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.lists.ListEntry;
import org.jamesdnsbl.core.support.Position;
import org.jamesdnsbl.core.verify.VerifyRule;
import org.jspecify.annotations.Nullable;

/** One {@code context} block, with everything that it inherits. */
public final class Context {
    private final @Nullable Context parent;
    private final String name;
    private final Position position;
    private final Recipients recipients;
    private final int number;
    private final Rules rules;
    private final Customer customer;
    private final Map<String, Context> children = new LinkedHashMap<>();

    Context(
            @Nullable Context parent,
            String name,
            Position position,
            Recipients recipients,
            int number,
            Rules rules,
            Customer customer) {
        this.parent = parent;
        this.name = name;
        this.position = position;
        this.recipients = recipients;
        this.number = number;
        this.rules = rules;
        this.customer = customer;
    }

    /** Dotted from the top: {@code customers.one}. */
    public String name() {
        return name;
    }

    public Position position() {
        return position;
    }

    public List<Context> children() {
        return List.copyOf(children.values());
    }

    /** The keys of its own {@code env_to}, with {@code user@} spelled out for each of its ancestor's domains. */
    public Set<String> recipients() {
        return recipients.keys();
    }

    /** In the order of the walk: the {@code dnswl_list}, then the block lists. */
    public List<ListEntry> lists() {
        return rules.lists().walk();
    }

    /** Whether {@code recipients_reject_except} names this recipient. */
    public boolean isExcepted(Address recipient) {
        return rules.lists().excepted().first(LookupKeys.WITH_SUBDOMAINS.of(recipient)) != null;
    }

    public boolean observes() {
        return rules.observes();
    }

    public NameRules nameRules() {
        return rules.names();
    }

    /** Where the {@code white_regex} stands, if it matches this sender. */
    public Optional<Position> whiteByRegex(Address sender) {
        return rules.whiteRegex().filter(regex -> regex.matches(sender)).map(Rules.WhiteRegex::position);
    }

    /** The nearest {@code autowhite} from here upward. */
    public Optional<AutoWhiteRule> autoWhite() {
        return nearest(context -> context.rules.ownAutoWhite().isPresent())
                .flatMap(context -> context.rules.ownAutoWhite());
    }

    /** Empty when content is off. A context that changes nothing has its parent's instance. */
    public Optional<ContentSettings> content() {
        return rules.content().on() ? Optional.of(rules.content().settings()) : Optional.empty();
    }

    public boolean requiresMatch() {
        return rules.content().requiresMatch();
    }

    /** The {@code verify} statement of this very context. */
    public Optional<VerifyRule> ownVerify() {
        return rules.ownVerify();
    }

    /** Whether {@code verify} is asked for white senders too. */
    public boolean verifiesWhite() {
        return rules.verifiesWhite();
    }

    public SenderAuthRules senderAuth() {
        return rules.senderAuth();
    }

    public Optional<GreylistRule> greylist() {
        return Optional.ofNullable(rules.greylist());
    }

    /** Where the list of mailboxes stands by which this mailbox does not exist. */
    public Optional<Position> missingMailbox(Address recipient) {
        return rules.mailboxes().denies(recipient);
    }

    /** The longest prefix that covers the client, in the nearest {@code client_list} that has one. */
    public Optional<ClientListing> clientListing(InetAddress client) {
        return rules.clients().find(client);
    }

    /** The nearest context with {@code relay}, from here upward. A recipient's is {@link Policy#customerOf}. */
    public Customer customer() {
        return customer;
    }

    /** Its place in the order of compilation, by which the {@link Selector} knows it. */
    int number() {
        return number;
    }

    Context child(String ownName) {
        return requireNonNull(children.get(ownName));
    }

    /** This context or the closest ancestor that passes the test. */
    Optional<Context> nearest(Predicate<Context> test) {
        Context context = this;
        while (context != null && !test.test(context)) {
            context = context.parent;
        }
        return Optional.ofNullable(context);
    }

    boolean isWithin(Context ancestor) {
        return nearest(ancestor::equals).isPresent();
    }

    /** The nearest {@code env_to} from here upward that is not empty. Without one, nothing is restricted. */
    Optional<Recipients> bounds() {
        return nearest(context -> !context.recipients().isEmpty()).map(context -> context.recipients);
    }

    @Nullable
    Context parent() {
        return parent;
    }

    Rules rules() {
        return rules;
    }

    /** For the compiler alone, before the policy is published. */
    void adopt(String ownName, Context child) {
        children.put(ownName, child);
    }

    @Override
    public String toString() {
        return name;
    }
}
