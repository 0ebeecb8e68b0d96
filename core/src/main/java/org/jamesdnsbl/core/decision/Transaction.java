package org.jamesdnsbl.core.decision;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.context.Policy;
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
    private volatile Lessons lessons = Lessons.NONE;
    private boolean ended;

    Transaction(Judge judge, Policy policy, Envelope envelope) {
        this.judge = judge;
        this.policy = policy;
        this.envelope = envelope;
    }

    public Envelope envelope() {
        return envelope;
    }

    public boolean hasRoute(Address recipient) {
        return policy.route(recipient).isPresent();
    }

    /** Decides on a recipient, and logs that. One that was accepted already is neither checked nor counted again. */
    public CompletableFuture<Assessment> offer(Address recipient, boolean local) {
        Assessment earlier = find(recipient);
        if (earlier != null) {
            return completedFuture(earlier);
        }
        Assessment assessment = new Assessment(policy, envelope, recipient, local);
        return judge.procedure().decide(assessment, Step.AT_RCPT).thenApply(done -> admit(assessment));
    }

    private synchronized @Nullable Assessment find(Address recipient) {
        return accepted.get(recipient);
    }

    private synchronized Assessment admit(Assessment assessment) {
        Assessment result = assessment;
        if (!assessment.isStopped() && !accepted.isEmpty()) {
            Optional<Finding> conflict =
                    ContentMatch.conflict(accepted.values().iterator().next(), assessment);
            if (conflict.isPresent()) {
                // A new assessment, because a white sender's exemption would come first in the old one.
                result = new Assessment(policy, envelope, assessment.recipient(), assessment.isLocal());
                result.add(conflict.get());
            }
        }
        judge.log().record(result, result.verdict());
        if (ended || result.isStopped()) {
            assessment.settle(false);
        } else {
            accepted.put(assessment.recipient(), assessment);
        }
        return result;
    }

    /** Takes back a recipient that something else refused after we had accepted it. */
    public synchronized void withdraw(Address recipient) {
        Assessment assessment = accepted.remove(recipient);
        if (assessment != null) {
            assessment.settle(false);
        }
    }

    public synchronized List<Assessment> recipients() {
        return List.copyOf(accepted.values());
    }

    /** Judges the content. The result is why the whole message must be refused; if only some fail, it is empty. */
    public CompletableFuture<Optional<Finding>> inspect(MessageBytes message) {
        List<Assessment> recipients = recipients();
        return judge.procedure()
                .scan(recipients, message)
                .thenCompose(done -> Lessons.from(recipients, message, judge.disk()))
                .thenApply(found -> {
                    lessons = found;
                    return verdictOnMessage(recipients);
                });
    }

    private Optional<Finding> verdictOnMessage(List<Assessment> recipients) {
        List<Finding> stops = new ArrayList<>();
        for (Assessment assessment : recipients) {
            Finding finding = assessment.finding(Step.CONTENT).orElse(null);
            // A recipient that passes has had its line at RCPT.
            if (finding != null && finding.outcome() != Outcome.PASS) {
                judge.log().record(assessment, finding);
                if (finding.outcome().stopsMail()) {
                    stops.add(finding);
                }
            }
        }
        Optional<Finding> deferral = stops.stream()
                .filter(finding -> finding.outcome() == Outcome.DEFER)
                .findFirst();
        return deferral.or(
                () -> stops.size() == recipients.size() ? stops.stream().findFirst() : Optional.empty());
    }

    /** The message was accepted: it teaches autowhite, and its recipients count for good once the future completes. */
    public synchronized CompletableFuture<Void> commit() {
        lessons.teach(judge.autoWhite());
        return end(true);
    }

    /** Gives back what was counted. It does nothing after {@link #commit}. */
    public synchronized void abort() {
        end(false);
    }

    private CompletableFuture<Void> end(boolean messageAccepted) {
        ended = true;
        return CompletableFuture.allOf(accepted.values().stream()
                .map(assessment -> assessment.settle(messageAccepted))
                .toArray(CompletableFuture<?>[]::new));
    }
}
