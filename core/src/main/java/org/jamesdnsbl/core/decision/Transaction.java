package org.jamesdnsbl.core.decision;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.context.Policy;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.history.HeaderSummary;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jspecify.annotations.Nullable;

/**
 * One SMTP transaction, from MAIL to the reply to DATA, under the configuration that it began with. Calls come one
 * after another, except that {@link #abort} may come at any time. None blocks.
 */
public final class Transaction {
    private final Judge judge;
    private final Policy policy;
    private final Envelope envelope;
    private final Map<Address, Assessment> accepted = new LinkedHashMap<>();
    private final Evidence evidence = new Evidence(true);
    private @Nullable Assessment unconfirmed;
    private volatile Lessons lessons = Lessons.NONE;
    private volatile HeaderSummary header = HeaderSummary.NONE;
    private boolean ended;

    Transaction(Judge judge, Policy policy, Envelope envelope) {
        this.judge = judge;
        this.policy = policy;
        this.envelope = envelope;
    }

    /** The name under which our results are given. */
    public String ourHostname() {
        return judge.procedure().ourHostname();
    }

    public Envelope envelope() {
        return envelope;
    }

    /** Whether our forwarder would take the recipient: by a route, or as a bounce to an SRS domain. */
    public boolean hasRoute(Address recipient) {
        return policy.route(recipient).isPresent()
                || (envelope.sender().isNull() && judge.procedure().isSrsAddress(policy, recipient));
    }

    /** Decides on a recipient, and logs that. One that was accepted already is neither checked nor counted again. */
    public CompletableFuture<Assessment> offer(Address recipient, boolean local) {
        return propose(recipient, local).thenApply(assessment -> {
            confirm(recipient);
            return assessment;
        });
    }

    /** As {@link #offer}, where something else may still refuse: an acceptance is logged only by {@link #confirm}. */
    public CompletableFuture<Assessment> propose(Address recipient, boolean local) {
        Assessment earlier = find(recipient);
        if (earlier != null) {
            return completedFuture(earlier);
        }
        Assessment assessment = new Assessment(policy, envelope, recipient, local, evidence);
        return judge.procedure().decide(assessment, Step.AT_RCPT).thenApply(done -> admit(assessment));
    }

    private synchronized @Nullable Assessment find(Address recipient) {
        return accepted.get(recipient);
    }

    private synchronized Assessment admit(Assessment assessment) {
        Assessment result = assessment.isStopped()
                ? assessment
                : obstacle(assessment).map(assessment::overruledBy).orElse(assessment);
        if (ended || result.isStopped()) {
            judge.record(result, result.verdict(), header);
            if (!result.isStopped()) {
                judge.history().abandoned(result);
            }
            assessment.settle(false);
        } else {
            accepted.put(assessment.recipient(), assessment);
            unconfirmed = assessment;
        }
        return result;
    }

    /** What keeps a recipient that passed every check out of this transaction. */
    private Optional<Finding> obstacle(Assessment assessment) {
        Customer customer = assessment.customer();
        return switch (judge.room().allowance(customer)) {
            case OVER_QUEUE_LIMIT ->
                Optional.of(Finding.of(Step.RELAY, Reason.QUEUE_LIMIT, customer + " has reached its queue_limit"));
            case OVER_DISK_SHARE ->
                Optional.of(Finding.of(
                        Step.RELAY,
                        Reason.DISK_SHARE,
                        "the disk is nearly full, and this customer has used its share"));
            case OPEN ->
                accepted.isEmpty()
                        ? Optional.empty()
                        : ContentMatch.conflict(accepted.values().iterator().next(), assessment);
        };
    }

    /** Logs that the proposed recipient was accepted. It does nothing for any other. */
    public synchronized void confirm(Address recipient) {
        Assessment proposed = unconfirmed;
        if (proposed != null && proposed.recipient().equals(recipient)) {
            unconfirmed = null;
            judge.record(proposed, proposed.verdict(), header);
        }
    }

    /** Takes back a recipient that something else refused after we had accepted it. */
    public synchronized void withdraw(Address recipient) {
        Assessment assessment = accepted.remove(recipient);
        if (assessment != null) {
            unconfirmed = null;
            assessment.settle(false);
        }
    }

    /** As {@link #withdraw(Address)}, and logs the reply that the client got. */
    public synchronized void withdraw(Address recipient, String reply) {
        Assessment assessment = accepted.get(recipient);
        if (assessment != null) {
            judge.record(assessment, Finding.ofServer(Step.RELAY, reply), header);
        }
        withdraw(recipient);
    }

    public synchronized List<Assessment> recipients() {
        return List.copyOf(accepted.values());
    }

    /** Judges the content. The result is why the whole message must be refused; if only some fail, it is empty. */
    public CompletableFuture<Optional<Finding>> inspect(MessageBytes message) {
        List<Assessment> recipients = recipients();
        return judge.history()
                .summarize(message, judge.disk())
                .thenCompose(summary -> {
                    header = summary;
                    return judge.procedure().scan(recipients, message);
                })
                .thenCompose(done -> Lessons.from(recipients, message, judge.disk()))
                .thenApply(found -> {
                    lessons = found;
                    return verdictOnMessage(recipients);
                });
    }

    private synchronized Optional<Finding> verdictOnMessage(List<Assessment> recipients) {
        Optional<Finding> refusal = MessageVerdict.of(recipients);
        for (Assessment assessment : recipients) {
            Finding finding = MessageVerdict.objection(assessment).orElse(null);
            if (refusal.isPresent()
                    && refusal.get().outcome() == Outcome.DEFER
                    && (finding == null || finding.outcome() != Outcome.DEFER)) {
                // The client hears 4xx for all, whatever this recipient's own rules said.
                finding = Finding.ofServer(Step.CONTENT, refusal.get().reply());
            }
            // A recipient that passes has had its line at RCPT.
            if (finding != null) {
                judge.record(assessment, finding, header);
            } else if (!ended) {
                judge.history().arrived(assessment, header);
            }
        }
        if (refusal.isPresent()) {
            end(false);
        }
        return refusal;
    }

    /** The message was accepted: it teaches autowhite, and its recipients count for good once the future completes. */
    public synchronized CompletableFuture<Void> commit() {
        lessons.teach(judge.autoWhite());
        accepted.values().stream()
                .filter(assessment -> assessment.verdict().outcome() != Outcome.REFUSE)
                .forEach(assessment -> judge.history().taken(assessment, header));
        return end(true);
    }

    /** The message was refused with this reply, for a cause that is no finding: its size, a loop, a full disk. */
    public synchronized void fail(String reply) {
        if (!ended) {
            accepted.values()
                    .forEach(assessment -> judge.record(assessment, Finding.ofServer(Step.CONTENT, reply), header));
        }
        end(false);
    }

    /** Gives back what was counted. It does nothing after {@link #commit}. */
    public synchronized void abort() {
        if (!ended) {
            accepted.values().forEach(judge.history()::abandoned);
        }
        end(false);
    }

    private CompletableFuture<Void> end(boolean messageAccepted) {
        ended = true;
        return CompletableFuture.allOf(accepted.values().stream()
                .map(assessment -> assessment.settle(messageAccepted))
                .toArray(CompletableFuture<?>[]::new));
    }
}
