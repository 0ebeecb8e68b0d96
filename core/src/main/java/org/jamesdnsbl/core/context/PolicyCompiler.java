package org.jamesdnsbl.core.context;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.context.RecipientTable.Claim;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.syntax.Entry;
import org.jamesdnsbl.core.syntax.Keyword;
import org.jamesdnsbl.core.syntax.Mistake;
import org.jamesdnsbl.core.syntax.Mistakes;
import org.jamesdnsbl.core.syntax.Statement;
import org.jamesdnsbl.core.syntax.Warnings;
import org.jspecify.annotations.Nullable;

/**
 * Turns a syntax tree into a policy. Parents are compiled before their children, and siblings in the order written, so
 * a later claim to a recipient is always the one that wins.
 */
public final class PolicyCompiler {
    /** Counted with each {@code user@} spelled out for its ancestor's domains. */
    static final int MAX_RECIPIENT_KEYS = 500_000;

    private final Path folder;
    private final Warnings warnings;
    private final Map<String, Context> contexts = new LinkedHashMap<>();
    private final Map<String, Claim> claims = new HashMap<>();
    private final List<SenderTable> senders = new ArrayList<>();
    private final RouteTable.Builder routes = new RouteTable.Builder();
    private final Map<Statement, Set<Entry>> skipped = new HashMap<>();
    private final List<Misfits.Misfit> misfits = new ArrayList<>();
    private int recipientKeys;
    private boolean namesSubdomains;

    /**
     * @param skipped by {@code env_to} block, the DCC recipients that lie outside the ancestor's
     * @param routeFiles for each customer, the files with the entries that it routes or tried to
     */
    public record Result(Policy policy, Map<Statement, Set<Entry>> skipped, Map<Customer, Set<String>> routeFiles) {
        public Result(Policy policy, Map<Statement, Set<Entry>> skipped) {
            this(policy, skipped, Map.of());
        }
    }

    private PolicyCompiler(Path folder, Warnings warnings) {
        this.folder = folder;
        this.warnings = warnings;
    }

    /** With file names relative to the working folder. */
    public static Result compile(List<Statement> tree, Warnings warnings) {
        return compile(tree, Path.of(""), warnings);
    }

    /** @throws Misfits for names or recipients that do not fit the rest */
    public static Result compile(List<Statement> tree, Path confFolder, Warnings warnings) {
        PolicyCompiler compiler = new PolicyCompiler(confFolder, warnings);
        List<Context> topLevel = tree.stream()
                .flatMap(block -> compiler.attempt(block, null).stream())
                .toList();
        if (!compiler.misfits.isEmpty()) {
            throw new Misfits(compiler.misfits);
        }
        Selector selector = new Selector(
                List.copyOf(compiler.contexts.values()), compiler.senders, new RecipientTable(compiler.claims));
        compiler.checkBackscatter(selector);
        LookupKeys keys = compiler.namesSubdomains ? LookupKeys.WITH_SUBDOMAINS : LookupKeys.PLAIN;
        return new Result(
                new Policy(topLevel, compiler.contexts, selector, compiler.routes.build(), keys),
                compiler.skipped,
                compiler.routes.files());
    }

    /** It goes on after a mistake, so that one pass finds all the files that must be left out. */
    private Optional<Context> attempt(Statement block, @Nullable Context parent) {
        String name = parent == null ? block.text(0) : parent.name() + "." + block.text(0);
        int keysBefore = recipientKeys;
        try {
            return Optional.of(context(name, block, parent));
        } catch (Mistake mistake) {
            misfits.add(new Misfits.Misfit(name, mistake));
            recipientKeys = keysBefore;
            return Optional.empty();
        }
    }

    private Context context(String name, Statement block, @Nullable Context parent) {
        Body body = new Body(block.statements());
        Map<String, Entry> recipients = recipients(body, parent == null ? Optional.empty() : parent.bounds());
        List<Statement> relays = body.all(Keyword.RELAY);
        Customer outer = parent == null ? Customer.NONE : parent.customer();
        Context context = new Context(
                parent,
                name,
                block.position(),
                Recipients.of(recipients.keySet()),
                contexts.size(),
                (parent == null ? Rules.NONE : parent.rules()).refinedBy(body, folder, warnings),
                relays.isEmpty() ? outer : new Customer(name));
        Context namesake = contexts.putIfAbsent(name, context);
        if (namesake != null) {
            throw Mistakes.at(
                    List.of(block.position(), namesake.position()),
                    "a second context " + Mistakes.quote(name),
                    "a name other than that at " + namesake.position().fileAndLine());
        }
        senders.add(SenderTable.of(body));
        recipients.forEach((key, entry) -> claim(key, new Claim(context, entry.position())));
        if (!relays.isEmpty()) {
            routes.add(context, relays, recipients.values(), warnings);
        }
        namesSubdomains |= body.all(Keyword.ENV_TO, Keyword.ENV_FROM).stream()
                .anyMatch(list -> list.entries().namesSubdomains());
        body.all(Keyword.CONTEXT)
                .forEach(child -> attempt(child, context).ifPresent(made -> context.adopt(child.text(0), made)));
        return context;
    }

    /** Each key that the context's {@code env_to} stands for, with the entry that it comes from. */
    private Map<String, Entry> recipients(Body body, Optional<Recipients> bounds) {
        Map<String, Entry> recipients = new LinkedHashMap<>();
        for (Statement block : body.all(Keyword.ENV_TO)) {
            for (Entry entry : block.entries()) {
                List<String> keys =
                        bounds.isEmpty() ? List.of(entry.key()) : bounds.get().narrow(entry.key());
                if (keys.isEmpty()) {
                    outside(block, entry);
                }
                recipientKeys += keys.size();
                if (recipientKeys > MAX_RECIPIENT_KEYS) {
                    throw Mistakes.at(
                            entry.position(),
                            "too many recipients",
                            "at most " + MAX_RECIPIENT_KEYS + ", counting user@ once for each domain");
                }
                // An address that is written out makes a route; the same one by way of user@ must not undo that.
                keys.forEach(key -> recipients.merge(key, entry, (old, later) -> key.equals(old.key()) ? old : later));
            }
        }
        return recipients;
    }

    private void outside(Statement block, Entry entry) {
        String key = Mistakes.quote(entry.key());
        if (entry.imported()) {
            skipped.computeIfAbsent(block, unseen -> new HashSet<>()).add(entry);
            warnings.add(entry.position(), "skipped " + key + ", which lies outside the enclosing context's env_to");
        } else if (Recipients.isUser(entry.key())) {
            warnings.add(entry.position(), key + " stands for no address: the enclosing env_to lists no domain");
        } else {
            throw Mistakes.at(entry.position(), key, "a recipient within the env_to of the enclosing context");
        }
    }

    private void claim(String key, Claim claim) {
        Claim earlier = claims.put(key, claim);
        if (earlier != null && !claim.context().isWithin(earlier.context())) {
            warnings.add(
                    claim.position(),
                    Mistakes.quote(key) + " is also claimed by " + earlier.context() + " at "
                            + earlier.position().fileAndLine() + "; the later context, " + claim.context()
                            + ", wins");
        }
    }

    /** A bounce to a stranger is filtered by the first context, since no other claims the stranger. */
    private void checkBackscatter(Selector selector) {
        Selection bounce = selector.select(Address.NULL.lookupKeys(), List.of());
        if (bounce.sender() != SenderListing.BLACK) {
            warnings.add(
                    bounce.contextPosition(),
                    "bounces may go to forged senders (backscatter); to hold them, put env_from { \"<>\" black; }"
                            + " in a first context that lists no recipients");
        }
    }
}
