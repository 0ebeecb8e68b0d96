package org.jamesdnsbl.mailets;

import java.util.Collection;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import javax.mail.MessagingException;
import org.apache.james.core.MailAddress;
import org.apache.mailet.Mail;
import org.apache.mailet.base.GenericMailet;
import org.jamesdnsbl.adapter.FitsJames;
import org.jamesdnsbl.adapter.SharedEngine;
import org.jamesdnsbl.adapter.Submissions;
import org.jamesdnsbl.core.engine.Engine;
import org.jamesdnsbl.core.queue.Submission;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.Printable;

/** A mailet that works on the shared engine, and stops start-up on a parameter that it does not know. */
@FitsJames
public abstract class EngineMailet extends GenericMailet {
    private static final Set<String> READ_BY_JAMES =
            Set.of("onMailetException", "onMatchException", "onMatcherException");

    private final Engine engine;
    private final Set<String> parameters;

    protected EngineMailet(SharedEngine engine, Collection<String> parameters) {
        this.engine = engine.get();
        this.parameters = new TreeSet<>(parameters);
    }

    @Override
    public void init() throws MessagingException {
        for (Iterator<String> names = getInitParameterNames(); names.hasNext(); ) {
            String name = names.next();
            if (!parameters.contains(name) && !READ_BY_JAMES.contains(name)) {
                throw mistake("found the parameter " + name + ", expected " + String.join(" or ", parameters));
            }
        }
    }

    protected final Engine engine() {
        return engine;
    }

    protected final Optional<String> parameter(String name) {
        return Optional.ofNullable(getInitParameter(name)).map(String::strip).filter(value -> !value.isEmpty());
    }

    protected final MessagingException mistake(String text) {
        return new MessagingException("mailet " + getClass().getSimpleName() + ": " + text);
    }

    /** Hands recipients to our store, waits until they are safe there, and only then takes them off the mail. */
    protected final void handOver(
            Mail mail, Collection<MailAddress> recipients, Function<Submission, CompletableFuture<Void>> target)
            throws MessagingException {
        if (recipients.isEmpty()) {
            return;
        }
        try {
            target.apply(Submissions.of(mail, recipients, engine)).join();
        } catch (CompletionException e) {
            throw new MessagingException("cannot store " + mail.getName() + ": " + Failures.describe(e), e);
        }
        remove(mail, recipients);
    }

    protected final void hold(Mail mail, Collection<MailAddress> recipients, String reason) throws MessagingException {
        handOver(mail, recipients, submission -> engine.forwarder().hold(submission, Printable.line(reason)));
    }

    protected static void remove(Mail mail, Collection<MailAddress> recipients) {
        Set<MailAddress> gone = new HashSet<>(recipients);
        mail.setRecipients(mail.getRecipients().stream()
                .filter(recipient -> !gone.contains(recipient))
                .toList());
        if (mail.getRecipients().isEmpty()) {
            mail.setState(Mail.GHOST);
        }
    }
}
