package org.jamesdnsbl.adapter;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Suppliers;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import javax.mail.MessagingException;
import org.apache.james.core.MailAddress;
import org.apache.mailet.Mail;
import org.apache.mailet.MailetContext;
import org.jamesdnsbl.core.address.Network;
import org.jamesdnsbl.core.context.Policy;
import org.jamesdnsbl.core.decision.Assessment;
import org.jamesdnsbl.core.decision.Envelope;
import org.jamesdnsbl.core.decision.Finding;
import org.jamesdnsbl.core.decision.Lessons;
import org.jamesdnsbl.core.decision.Outcome;
import org.jamesdnsbl.core.decision.Procedure;
import org.jamesdnsbl.core.decision.Step;
import org.jamesdnsbl.core.engine.Engine;
import org.jamesdnsbl.core.history.HeaderSummary;

/**
 * One mail before one stage: its recipients with what is known of each, and the means to find out more. It blocks
 * while it waits, which the spooler's threads may do.
 */
public final class MailCase {
    private final Engine engine;
    private final Mail mail;
    private final Map<MailAddress, Assessment> assessments = new LinkedHashMap<>();

    public MailCase(Engine engine, MailetContext james, Mail mail, List<Network> trustedHops)
            throws MessagingException {
        this.engine = engine;
        this.mail = mail;
        Verdicts.dropRepeatedHeaders(mail, engine.settings().hostname());
        Policy policy = engine.policy();
        Envelope envelope = Origin.of(mail, trustedHops, engine);
        Assessment previous = null;
        for (MailAddress recipient : mail.getRecipients()) {
            boolean local = Origin.isMadeByMailet(mail) || james.isLocalServer(recipient.getDomain());
            Assessment assessment = previous == null
                    ? new Assessment(policy, envelope, Addresses.of(recipient), local)
                    : previous.alongside(Addresses.of(recipient), local);
            previous = assessment;
            Verdicts.read(mail, assessment, engine.clock().instant());
            assessments.put(recipient, assessment);
        }
    }

    /** Runs the steps for each recipient that is undecided. A white sender is exempt though no stage asked yet. */
    public void decide(Set<Step> steps) throws MessagingException {
        Procedure procedure = engine.judge().procedure();
        Set<Step> atRcpt = EnumSet.noneOf(Step.class);
        steps.stream().filter(Step.AT_RCPT::contains).forEach(atRcpt::add);
        boolean afterSender = steps.stream().anyMatch(step -> step.compareTo(Step.SENDER) > 0);
        Map<Assessment, Before> before = snapshot();
        forAll(assessment -> (afterSender && !steps.contains(Step.SENDER)
                        ? procedure.exemptIfWhite(assessment)
                        : CompletableFuture.<Void>completedFuture(null))
                .thenCompose(done -> procedure.decide(assessment, atRcpt)));
        if (!Collections.disjoint(steps, Step.AT_DATA)) {
            procedure
                    .scan(List.copyOf(assessments.values()), RawMessage.of(mail, engine.store()), steps)
                    .join();
        }
        record(before, steps.containsAll(Step.AT_RCPT));

        if (assessments.values().stream().anyMatch(MailCase::isMarkedForJames)) {
            ResultsHeader.renameClaimed(mail, engine.settings().hostname());
        }
    }

    private static boolean isMarkedForJames(Assessment assessment) {
        return assessment.isLocal() && !assessment.authenticationResults().isEmpty();
    }

    /** Runs a step that states a fact, such as the context, for every recipient. */
    public void establish(Step step) {
        Map<Assessment, Before> before = snapshot();
        forAll(assessment -> engine.judge().procedure().establish(assessment, step));
        record(before, false);
    }

    private void forAll(Function<Assessment, CompletableFuture<Void>> work) {
        assessments.values().stream().map(work).toList().forEach(CompletableFuture::join);
    }

    private record Before(int findings, Finding verdict, boolean verified) {}

    private Map<Assessment, Before> snapshot() {
        Map<Assessment, Before> before = new HashMap<>();
        assessments
                .values()
                .forEach(assessment -> before.put(
                        assessment,
                        new Before(
                                assessment.findings().size(),
                                assessment.verdict(),
                                assessment.finding(Step.VERIFY).isPresent())));
        return before;
    }

    private void record(Map<Assessment, Before> snapshot, boolean allSteps) {
        Supplier<HeaderSummary> header = Suppliers.memoize(this::header);
        assessments.forEach((recipient, assessment) -> {
            Before before = requireNonNull(snapshot.get(assessment));
            if (assessment.findings().size() == before.findings()) {
                return;
            }
            // The message has been accepted, so only a refusal gives the count back.
            assessment.settle(!assessment.isStopped()).join();
            Verdicts.write(
                    mail,
                    recipient,
                    assessment,
                    engine.settings().hostname(),
                    engine.clock().instant());
            Finding verdict = assessment.verdict();
            if (!verdict.equals(before.verdict())
                    || (allSteps && !before.verified() && !verdict.outcome().isFinal())) {
                engine.judge().record(assessment, verdict, header.get());
            }
            if (!assessment.isStopped()) {
                engine.judge().history().taken(assessment, header.get());
            }
        });
    }

    private HeaderSummary header() {
        try {
            return engine.judge()
                    .history()
                    .summarize(RawMessage.of(mail, engine.store()), Runnable::run)
                    .join();
        } catch (MessagingException unreadable) {
            return HeaderSummary.NONE;
        }
    }

    /** Teaches autowhite, unless this mail has. */
    public void learn() throws MessagingException {
        if (MailAttributes.get(mail, MailAttributes.LEARNED).isEmpty()) {
            Lessons.from(List.copyOf(assessments.values()), RawMessage.of(mail, engine.store()), Runnable::run)
                    .join()
                    .teach(engine.judge().autoWhite());
            // A deferred recipient comes round again, and may teach then.
            if (select(assessment -> assessment.verdict().outcome() == Outcome.DEFER)
                    .isEmpty()) {
                MailAttributes.set(mail, MailAttributes.LEARNED, "true");
            }
        }
    }

    public List<MailAddress> select(Predicate<Assessment> test) {
        return assessments.entrySet().stream()
                .filter(entry -> test.test(entry.getValue()))
                .map(Map.Entry::getKey)
                .toList();
    }

    public Finding verdict(MailAddress recipient) {
        return requireNonNull(assessments.get(recipient)).verdict();
    }
}
