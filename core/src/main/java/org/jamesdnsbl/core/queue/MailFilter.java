package org.jamesdnsbl.core.queue;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.queue.Submission.Recipient;

/**
 * Which mail a command is about. Every part that is given must match; an empty one matches all.
 *
 * @param ids queue ids
 * @param domains recipients' domains in their ASCII form
 * @param to recipients, each an {@link Address#key} or an ASCII domain
 * @param from senders, likewise; {@code <>} is the null sender
 * @param reason part of why the mail waits or is held, in any case of letters
 * @param words each is part of the id, an envelope address, the subject, the From header or the mail's own reason
 * @param customers whose recipients are meant; all others are neither shown, searched nor changed
 */
public record MailFilter(
        Set<String> ids,
        Set<String> domains,
        Optional<Duration> olderThan,
        Set<String> to,
        Set<String> from,
        String reason,
        List<String> words,
        Predicate<Customer> customers) {
    /** One instance, so that filters that are alike are equal. */
    private static final Predicate<Customer> ANYONE = MailFilter::anyone;

    private static final int MAX_WORDS = 10;

    public static final MailFilter ALL = new MailFilter(Set.of(), Set.of(), Optional.empty());

    public MailFilter(Set<String> ids, Set<String> domains, Optional<Duration> olderThan) {
        this(ids, domains, olderThan, Set.of(), Set.of(), "", List.of(), ANYONE);
    }

    public static MailFilter id(String id) {
        return new MailFilter(Set.of(id), Set.of(), Optional.empty());
    }

    public MailFilter between(Set<String> senders, Set<String> recipients) {
        return new MailFilter(ids, domains, olderThan, recipients, senders, reason, words, customers);
    }

    public MailFilter because(String part) {
        return new MailFilter(ids, domains, olderThan, to, from, part, words, customers);
    }

    /** @param query words between blanks, of which the first ten count */
    public MailFilter searching(String query) {
        List<String> all = Pattern.compile("\\s+")
                .splitAsStream(query.toLowerCase(Locale.ROOT))
                .filter(word -> !word.isEmpty())
                .limit(MAX_WORDS)
                .toList();
        return new MailFilter(ids, domains, olderThan, to, from, reason, all, customers);
    }

    public MailFilter of(Predicate<Customer> wanted) {
        return new MailFilter(ids, domains, olderThan, to, from, reason, words, wanted);
    }

    /** The same, for one message. */
    public MailFilter named(String id) {
        return new MailFilter(Set.of(id), domains, olderThan, to, from, reason, words, customers);
    }

    /** Whether the filter leaves this recipient of a matching message in. */
    public boolean covers(Address recipient) {
        return (domains.isEmpty() || domains.contains(recipient.domain())) && names(to, recipient);
    }

    boolean covers(Recipient recipient) {
        return covers(recipient.address());
    }

    /** All but the age and the words. */
    boolean covers(Envelope envelope, String shownReason) {
        return customers.test(envelope.customer())
                && names(from, envelope.sender())
                && (reason.isEmpty() || shownReason.toLowerCase(Locale.ROOT).contains(reason.toLowerCase(Locale.ROOT)))
                && envelope.recipients().stream().anyMatch(this::covers);
    }

    boolean hasWordsIn(Envelope envelope, Heading heading) {
        StringBuilder text = new StringBuilder(
                envelope.id() + "\n" + envelope.sender() + "\n" + envelope.note() + "\n" + heading.folded());
        envelope.addresses().forEach(address -> text.append('\n').append(address));
        String folded = text.toString().toLowerCase(Locale.ROOT);
        return words.stream().allMatch(folded::contains);
    }

    private static boolean anyone(Customer customer) {
        return true;
    }

    private static boolean names(Set<String> names, Address address) {
        return names.isEmpty() || names.contains(address.key()) || names.contains(address.domain());
    }
}
