package org.jamesdnsbl.core.decision;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.autowhite.AutoWhite;
import org.jamesdnsbl.core.autowhite.AutoWhiteRule;
import org.jamesdnsbl.core.autowhite.AutomaticMail;
import org.jamesdnsbl.core.context.Policy;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.support.MessageBytes;

/** The correspondents that one message would add to autowhite files. */
public final class Lessons {
    public static final Lessons NONE = new Lessons(Map.of());

    private final Map<Address, AutoWhiteRule> correspondents;

    private Lessons(Map<Address, AutoWhiteRule> correspondents) {
        this.correspondents = correspondents;
    }

    /** Only our own users' mail teaches, and never an automatic one. The header is read on {@code disk}, if at all. */
    public static CompletableFuture<Lessons> from(List<Assessment> assessments, MessageBytes message, Executor disk) {
        Map<Address, AutoWhiteRule> correspondents = new HashMap<>();
        for (Assessment assessment : assessments) {
            Envelope envelope = assessment.envelope();
            if (envelope.isOurOwn() && !envelope.sender().isNull() && !assessment.isStopped()) {
                assessment
                        .policy()
                        .autoWhiteToLearn(envelope.sender(), assessment.recipient())
                        .filter(rule -> mayTeach(assessment, rule))
                        .ifPresent(rule -> correspondents.put(assessment.recipient(), rule));
            }
        }
        return correspondents.isEmpty()
                ? completedFuture(NONE)
                : CompletableFuture.supplyAsync(
                        () -> AutomaticMail.isAutomatic(message) ? NONE : new Lessons(correspondents), disk);
    }

    /** A login is trusted for any sender, but one customer's login cannot teach a file that is only another's. */
    private static boolean mayTeach(Assessment assessment, AutoWhiteRule rule) {
        Policy policy = assessment.policy();
        Address login =
                Address.of(Objects.requireNonNullElse(assessment.envelope().login(), ""));
        Customer own = login.domain().isEmpty() ? Customer.NONE : policy.customerOf(login);
        Customer senders = policy.customerOf(assessment.envelope().sender().withoutBatv());
        return own.isNone()
                || senders.isNone()
                || own.equals(senders)
                || policy.autoWhiteToLearn(login, assessment.recipient())
                        .filter(rule::equals)
                        .isPresent();
    }

    public void teach(AutoWhite autoWhite) {
        correspondents.forEach((correspondent, rule) -> autoWhite.learn(rule, correspondent.withoutBatv()));
    }
}
