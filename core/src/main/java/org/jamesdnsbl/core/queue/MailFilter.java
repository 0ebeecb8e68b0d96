package org.jamesdnsbl.core.queue;

import java.time.Duration;
import java.util.Optional;
import java.util.Set;

/**
 * Which mail a command is about. Every part that is given must match.
 *
 * @param ids queue ids; empty for any
 * @param domains recipients' domains in their ASCII form; empty for any
 */
public record MailFilter(Set<String> ids, Set<String> domains, Optional<Duration> olderThan) {
    public static final MailFilter ALL = new MailFilter(Set.of(), Set.of(), Optional.empty());

    public static MailFilter id(String id) {
        return new MailFilter(Set.of(id), Set.of(), Optional.empty());
    }

    boolean covers(Submission.Recipient recipient) {
        return domains.isEmpty() || domains.contains(recipient.address().domain());
    }
}
