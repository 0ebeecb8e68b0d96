package org.jamesdnsbl.core.decision;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.context.Policy;
import org.jamesdnsbl.core.dmarc.Dmarc;
import org.jamesdnsbl.core.spf.Spf;
import org.jamesdnsbl.core.srs.Srs;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.MessageBytes;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs steps in order. Nothing here blocks, and no future fails: a fault of ours becomes a finding that defers. */
public final class Procedure {
    private static final Logger LOG = LoggerFactory.getLogger(Procedure.class);

    private final Map<Step, Check> checks = new EnumMap<>(Step.class);
    private final String ourHostname;
    private final RelayCheck relay;
    private final DmarcCheck dmarc;
    private final SignedByWhite signedByWhite;
    private final ContentCheck content;

    public Procedure(Informants informants, String ourHostname) {
        this.ourHostname = ourHostname;
        Spf spf = new Spf(informants.dns());
        Srs srs = informants.state().srs();
        relay = new RelayCheck(srs);
        checks.put(Step.RELAY, relay);
        checks.put(Step.REPLY, assessment -> completedFuture(EnvelopeChecks.reply(assessment)));
        checks.put(Step.LOGIN, new LoginCheck(informants.rateLimiter()));
        checks.put(Step.CONTEXT, assessment -> completedFuture(EnvelopeChecks.context(assessment)));
        checks.put(Step.MAILBOX, assessment -> completedFuture(EnvelopeChecks.mailbox(assessment)));
        checks.put(Step.SENDER, new SenderCheck(informants.autoWhite(), spf));
        checks.put(Step.LISTS, new ListsCheck(informants.lists()));
        checks.put(Step.CLIENT_NAME, new ClientNameCheck(informants.dns()));
        checks.put(Step.SPF, new SpfCheck(spf));
        checks.put(Step.VERIFY, new VerifyCheck(informants.verifier(), srs, ourHostname));
        checks.put(Step.GREYLIST, new GreylistCheck(informants.state().greylist(), informants.operator()));
        dmarc = new DmarcCheck(spf, informants.dkim(), new Dmarc(informants.dns()));
        signedByWhite = new SignedByWhite(informants.dkim());
        content = new ContentCheck(informants.content(), informants.dns());
    }

    String ourHostname() {
        return ourHostname;
    }

    boolean isSrsAddress(Policy policy, Address recipient) {
        return relay.isSrsAddress(policy, recipient);
    }

    /** Runs those of the steps that have no finding yet, for as long as the recipient is undecided. */
    public CompletableFuture<Void> decide(Assessment assessment, Set<Step> steps) {
        return decide(assessment, steps.iterator());
    }

    private CompletableFuture<Void> decide(Assessment assessment, Iterator<Step> steps) {
        while (steps.hasNext()) {
            Step step = steps.next();
            if (isOpen(assessment, step)) {
                CompletableFuture<Void> running = establish(assessment, step);
                if (!running.isDone()) {
                    return running.thenCompose(done -> decide(assessment, steps));
                }
            }
        }
        return completedFuture(null);
    }

    private static boolean isOpen(Assessment assessment, Step step) {
        Finding verdict = assessment.verdict();
        boolean exemptEarlier = verdict.outcome() == Outcome.EXEMPT
                && verdict.step().compareTo(step) < 0
                && !(verdict.step() == Step.SENDER && step.concernsWhiteSenders());
        boolean exemptAsLogin = assessment.envelope().login() != null && step.compareTo(Step.LOGIN) > 0;
        return !verdict.outcome().stopsMail()
                && !exemptEarlier
                && !exemptAsLogin
                && assessment.finding(step).isEmpty();
    }

    /** Runs one step before the content unless it has a finding, even for a recipient that is decided. */
    public CompletableFuture<Void> establish(Assessment assessment, Step step) {
        if (assessment.finding(step).isPresent()) {
            return completedFuture(null);
        }
        return run(assessment, step).thenAccept(assessment::add);
    }

    private CompletableFuture<Finding> run(Assessment assessment, Step step) {
        return guarded(() -> requireNonNull(checks.get(step)).run(assessment))
                .handle((finding, failure) ->
                        failure == null ? Doubt.temper(assessment, finding) : fault(assessment, step, failure));
    }

    /** For a stage that runs by itself: notes that the sender is white or might be, and leaves any other sender unjudged. */
    public CompletableFuture<Void> exemptIfWhite(Assessment assessment) {
        if (!isOpen(assessment, Step.SENDER)) {
            return completedFuture(null);
        }
        return run(assessment, Step.SENDER).thenAccept(finding -> {
            if (finding.outcome() == Outcome.EXEMPT
                    || finding.reason() == Reason.WHITE_IN_DOUBT
                    || finding.reason() == Reason.WHITE_UNPROVEN) {
                assessment.add(finding);
            }
        });
    }

    /** Judges the message for the recipients that are undecided. If none wants that, it is not read. */
    public CompletableFuture<Void> scan(List<Assessment> assessments, MessageBytes message) {
        return scan(assessments, message, Step.AT_DATA);
    }

    /** The same, by those of {@link Step#AT_DATA} that are among the steps. */
    public CompletableFuture<Void> scan(List<Assessment> assessments, MessageBytes message, Set<Step> steps) {
        return runForAll(
                        Step.DMARC,
                        steps,
                        assessments,
                        open -> forEach(
                                open,
                                assessment -> dmarc.run(assessment, message)
                                        .thenAccept(finding -> assessment.add(Doubt.temper(assessment, finding)))))
                .thenCompose(done -> runForAll(
                        Step.CONTENT,
                        steps,
                        assessments,
                        open -> forEach(open, assessment -> signedByWhite.run(assessment, message))))
                .thenCompose(done -> runForAll(Step.CONTENT, steps, assessments, open -> content.run(open, message)));
    }

    private static CompletableFuture<Void> runForAll(
            Step step,
            Set<Step> wanted,
            List<Assessment> assessments,
            Function<List<Assessment>, CompletableFuture<Void>> work) {
        List<Assessment> open = assessments.stream()
                .filter(assessment -> wanted.contains(step) && isOpen(assessment, step))
                .toList();
        if (open.isEmpty()) {
            return completedFuture(null);
        }
        return guarded(() -> work.apply(open)).exceptionally(failure -> {
            Finding fault = fault(open.get(0), step, failure);
            open.stream().filter(assessment -> isOpen(assessment, step)).forEach(assessment -> assessment.add(fault));
            return null;
        });
    }

    private static CompletableFuture<Void> forEach(
            List<Assessment> assessments, Function<Assessment, CompletableFuture<Void>> work) {
        return CompletableFuture.allOf(assessments.stream().map(work).toArray(CompletableFuture<?>[]::new));
    }

    private static <T> CompletableFuture<T> guarded(Supplier<CompletableFuture<T>> work) {
        try {
            return work.get();
        } catch (RuntimeException e) {
            return CompletableFuture.failedFuture(e);
        }
    }

    private static Finding fault(Assessment assessment, Step step, Throwable failure) {
        if (!(Failures.unwrap(failure) instanceof RejectedExecutionException)) {
            LOG.error(
                    "step {} failed for {}", step.code(), assessment.envelope().id(), Failures.unwrap(failure));
        }
        return Finding.of(step, Reason.FAULT, Failures.describe(failure));
    }
}
