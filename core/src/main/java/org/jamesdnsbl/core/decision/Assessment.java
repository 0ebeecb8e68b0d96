package org.jamesdnsbl.core.decision;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.context.Context;
import org.jamesdnsbl.core.context.Policy;
import org.jamesdnsbl.core.context.Route;
import org.jamesdnsbl.core.context.Selection;
import org.jamesdnsbl.core.context.SenderListing;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.ratelimit.Reservation;
import org.jamesdnsbl.core.srs.Srs;
import org.jspecify.annotations.Nullable;

/** The findings about one recipient of one message. Its steps run one after another, so it needs no lock. */
public final class Assessment {
    private static final Finding NO_OBJECTION = Finding.of(Step.VERIFY, Reason.OK, "passed every check");

    private final Policy policy;
    private final Envelope envelope;
    private final Address recipient;
    private final boolean local;
    private final Evidence evidence;
    private final Map<Step, Finding> findings = new EnumMap<>(Step.class);
    private Finding verdict = NO_OBJECTION;
    private @Nullable Selection selection;
    private @Nullable Reservation reservation;
    private @Nullable Address originalSender;

    /** @param local whether the recipient is the server's own, and so needs no route */
    public Assessment(Policy policy, Envelope envelope, Address recipient, boolean local) {
        this(policy, envelope, recipient, local, new Evidence(false));
    }

    Assessment(Policy policy, Envelope envelope, Address recipient, boolean local, Evidence evidence) {
        this.evidence = evidence;
        this.policy = policy;
        this.envelope = envelope;
        this.recipient = recipient;
        this.local = local;
    }

    /** Another recipient of the same message. What DNS says of the sender is then asked once for both. */
    public Assessment alongside(Address other, boolean otherIsLocal) {
        return new Assessment(policy, envelope, other, otherIsLocal, evidence);
    }

    /** A new assessment with only that finding, because a white sender's exemption would come first in this one. */
    Assessment overruledBy(Finding finding) {
        Assessment overruled = alongside(recipient, local);
        overruled.add(finding);
        return overruled;
    }

    Evidence evidence() {
        return evidence;
    }

    /** Where the mail goes: the recipient, unless that is an SRS address of ours. */
    public Address destination() {
        return originalSender != null ? originalSender : recipient;
    }

    void returnsTo(Address original) {
        originalSender = original;
    }

    /** Whether the relay step has found that our own forwarder takes this recipient. */
    public boolean isForwarded() {
        return found(Step.RELAY, Reason.ROUTED) || found(Step.RELAY, Reason.SRS_BOUNCE);
    }

    /** Whose mail this is. */
    public Customer customer() {
        return policy.customerOf(recipient);
    }

    public Envelope envelope() {
        return envelope;
    }

    public Address recipient() {
        return recipient;
    }

    Policy policy() {
        return policy;
    }

    public boolean isLocal() {
        return local;
    }

    Selection selection() {
        if (selection == null) {
            selection = policy.select(envelope.sender(), recipient);
        }
        return selection;
    }

    Context context() {
        return selection().context();
    }

    /** The context that filtered the recipient, though the configuration may have changed since. */
    public String contextName() {
        Finding recorded = findings.get(Step.CONTEXT);
        return recorded != null ? recorded.detail() : context().name();
    }

    public void add(Finding finding) {
        findings.put(finding.step(), finding);
        if (isTelling(finding)) {
            verdict = weigh();
        }
    }

    public Optional<Finding> finding(Step step) {
        return Optional.ofNullable(findings.get(step));
    }

    public boolean found(Step step, Reason reason) {
        Finding finding = findings.get(step);
        return finding != null && finding.reason() == reason;
    }

    /** In the order of the steps. */
    public Collection<Finding> findings() {
        return Collections.unmodifiableCollection(findings.values());
    }

    /** The first final finding; without one, the most telling of the rest. */
    public Finding verdict() {
        return verdict;
    }

    private static boolean isTelling(Finding finding) {
        return finding.outcome() != Outcome.PASS
                || !finding.lists().isEmpty()
                || finding.reason() == Reason.UNVERIFIED
                || finding.reason() == Reason.WHITE_UNPROVEN
                || finding.reason() == Reason.WHITE_IN_DOUBT;
    }

    private Finding weigh() {
        Finding telling = NO_OBJECTION;
        for (Finding finding : findings.values()) {
            if (envelope.login() != null && finding.step().compareTo(Step.LOGIN) > 0) {
                break;
            }
            if (telling.outcome() == Outcome.EXEMPT) {
                if (finding.outcome().stopsMail() && finding.step() == Step.VERIFY) {
                    return finding;
                }
            } else if (finding.outcome().stopsMail()) {
                return finding;
            } else if (finding.outcome() == Outcome.EXEMPT) {
                telling = finding;
            } else if (isTelling(finding)
                    && (telling.reason() == Reason.OK || (finding.observed() && !telling.observed()))) {
                telling = finding;
            }
        }
        return telling;
    }

    public boolean isStopped() {
        return verdict().outcome().stopsMail();
    }

    boolean isWhite() {
        Finding finding = findings.get(Step.SENDER);
        return finding != null && finding.outcome() == Outcome.EXEMPT;
    }

    /** White senders and {@code /accept} hits are marked, and never refused, by SPF and DMARC. */
    boolean isVouchedFor() {
        return isWhite() || found(Step.LISTS, Reason.LIST_ACCEPT);
    }

    /** Whether the sender would be white, had SPF passed. */
    boolean lacksProof() {
        return found(Step.SENDER, Reason.WHITE_UNPROVEN) || found(Step.SENDER, Reason.WHITE_IN_DOUBT);
    }

    boolean isMarked() {
        return context().senderAuth().spf() != null || context().senderAuth().dmarc() != null;
    }

    /** The word that {@code spf}, {@code dkim} or {@code dmarc} gave, if it was checked. */
    public Optional<String> result(String method) {
        return latestResults().flatMap(finding -> finding.result(method));
    }

    /** What this recipient's {@code Authentication-Results} says; empty if its copy gets none. */
    public List<String> authenticationResults() {
        return latestResults().filter(found -> isMarked()).map(Finding::results).orElse(List.of());
    }

    private Optional<Finding> latestResults() {
        return finding(Step.DMARC)
                .filter(found -> !found.results().isEmpty())
                .or(() -> finding(Step.SPF).filter(found -> !found.results().isEmpty()));
    }

    /** What the primary is told in MAIL FROM, if SRS changes it. Only a sender that passed SPF is rewritten. */
    public Optional<Address> srsSender(Srs srs) {
        return result("spf")
                .filter("pass"::equals)
                .flatMap(passed -> policy.route(recipient))
                .flatMap(Route::srsDomain)
                .map(domain -> srs.rewrite(envelope.sender(), domain));
    }

    /** What step 5 made of the sender, autowhite and {@code white_regex} included. */
    public SenderListing senderListing() {
        Finding finding = findings.get(Step.SENDER);
        if (finding == null || finding.reason() == Reason.FAULT) {
            return selection().sender();
        }
        return switch (finding.outcome()) {
            case EXEMPT -> SenderListing.WHITE;
            case REFUSE -> SenderListing.BLACK;
            default -> SenderListing.UNKNOWN;
        };
    }

    void reserve(Reservation taken) {
        reservation = taken;
    }

    /** Counts the recipient against its login for good, or gives it back. Only the first call has an effect. The future never fails. */
    public CompletableFuture<Void> settle(boolean accepted) {
        Reservation taken = reservation;
        reservation = null;
        if (taken != null && accepted) {
            return taken.keep();
        } else if (taken != null) {
            taken.release();
        }
        return completedFuture(null);
    }
}
