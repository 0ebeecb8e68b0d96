package org.apache.james.transport.mailets;

import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.inject.Inject;
import javax.mail.MessagingException;
import org.apache.james.core.MailAddress;
import org.apache.mailet.Mail;
import org.apache.mailet.ProcessingState;
import org.jamesdnsbl.adapter.MailAttributes;
import org.jamesdnsbl.adapter.MailCase;
import org.jamesdnsbl.adapter.RawMessage;
import org.jamesdnsbl.adapter.SharedEngine;
import org.jamesdnsbl.core.decision.Assessment;
import org.jamesdnsbl.core.decision.Finding;
import org.jamesdnsbl.core.decision.Outcome;
import org.jamesdnsbl.core.decision.Step;
import org.jamesdnsbl.core.settings.Setting;
import org.jamesdnsbl.mailets.CheckMailet;

/**
 * Runs every step that has not run, in order. Recipients that pass go on; refused ones go to {@code refusedProcessor}
 * or are held; deferred ones go to {@code deferredProcessor} or come round again after {@code queue.retry}.
 */
public final class ApplyPolicy extends CheckMailet {
    private static final String REFUSED = "refusedProcessor";
    private static final String DEFERRED = "deferredProcessor";

    @Inject
    public ApplyPolicy(SharedEngine engine) {
        super(engine, REFUSED, DEFERRED);
    }

    /** James stops at start-up if one of these does not exist. */
    @Override
    public Collection<ProcessingState> requiredProcessingState() {
        return Stream.of(REFUSED, DEFERRED)
                .flatMap(name -> parameter(name).stream())
                .map(ProcessingState::new)
                .toList();
    }

    @Override
    protected void process(Mail mail, MailCase mailCase) throws MessagingException {
        mailCase.decide(EnumSet.allOf(Step.class));
        mailCase.learn();
        List<MailAddress> refused =
                mailCase.select(assessment -> assessment.verdict().outcome() == Outcome.REFUSE);
        List<MailAddress> deferred =
                mailCase.select(assessment -> assessment.verdict().outcome() == Outcome.DEFER);
        if (!deferred.isEmpty() && hasWaitedTooLong(mail)) {
            refused = mailCase.select(Assessment::isStopped);
            deferred = List.of();
        }
        if (!refused.isEmpty()) {
            refuse(mail, mailCase, refused);
        }
        if (!deferred.isEmpty()) {
            Optional<String> processor = parameter(DEFERRED);
            divert(
                    mail,
                    deferred,
                    processor.orElse(mail.getState()),
                    processor.isPresent() ? Duration.ZERO : engine().settings().get(Setting.QUEUE_RETRY));
        }
    }

    private boolean hasWaitedTooLong(Mail mail) {
        Instant now = engine().clock().instant();
        long since = MailAttributes.get(mail, MailAttributes.DEFERRED_SINCE)
                .map(Long::parseLong)
                .orElse(now.getEpochSecond());
        MailAttributes.set(mail, MailAttributes.DEFERRED_SINCE, Long.toString(since));
        return now.isAfter(Instant.ofEpochSecond(since).plus(engine().settings().get(Setting.QUEUE_LIFETIME)));
    }

    private void refuse(Mail mail, MailCase mailCase, List<MailAddress> refused) throws MessagingException {
        Optional<String> processor = parameter(REFUSED);
        if (processor.isPresent()) {
            divert(mail, refused, processor.get(), Duration.ZERO);
            return;
        }
        Map<Finding, List<MailAddress>> byVerdict = refused.stream().collect(Collectors.groupingBy(mailCase::verdict));
        for (Map.Entry<Finding, List<MailAddress>> group : byVerdict.entrySet()) {
            hold(
                    mail,
                    group.getValue(),
                    group.getKey().reason().code() + ": " + group.getKey().reply());
        }
    }

    private void divert(Mail mail, List<MailAddress> recipients, String processor, Duration delay)
            throws MessagingException {
        if (delay.isZero() && recipients.containsAll(mail.getRecipients())) {
            mail.setState(processor);
            return;
        }
        getMailetContext()
                .sendMail(
                        RawMessage.split(mail, recipients, engine().store()),
                        processor,
                        delay.toMillis(),
                        TimeUnit.MILLISECONDS);
        remove(mail, recipients);
    }
}
