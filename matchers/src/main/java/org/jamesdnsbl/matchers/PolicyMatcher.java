package org.jamesdnsbl.matchers;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import javax.mail.MessagingException;
import org.apache.james.core.MailAddress;
import org.apache.mailet.Mail;
import org.apache.mailet.base.GenericMatcher;
import org.jamesdnsbl.adapter.FitsJames;
import org.jamesdnsbl.adapter.MailCase;
import org.jamesdnsbl.adapter.RawMessage;
import org.jamesdnsbl.adapter.SharedEngine;
import org.jamesdnsbl.core.context.Policy;
import org.jamesdnsbl.core.decision.Assessment;
import org.jamesdnsbl.core.decision.Reason;
import org.jamesdnsbl.core.engine.Engine;

/** Selects recipients by what a check found, and runs the check if nothing has. */
@FitsJames
public abstract class PolicyMatcher extends GenericMatcher {
    private final Engine engine;

    protected PolicyMatcher(SharedEngine engine) {
        this.engine = engine.get();
    }

    /** Makes sure that the findings which {@link #selects} reads are there. */
    protected abstract void prepare(MailCase mail) throws MessagingException;

    protected abstract boolean selects(Assessment assessment);

    /** Refuses a condition. A matcher that takes one overrides this. */
    @Override
    public void init() throws MessagingException {
        if (!condition().isEmpty()) {
            throw wrongCondition("no condition; remove the = and what follows it");
        }
    }

    @Override
    public final Collection<MailAddress> match(Mail mail) throws MessagingException {
        MailCase mailCase = new MailCase(engine, getMailetContext(), mail, List.of());
        prepare(mailCase);
        if (mail.getRecipients().size() > 1) {
            RawMessage.guardHeader(mail, engine.store());
        }
        return mailCase.select(this::selects);
    }

    protected final Policy policy() {
        return engine.policy();
    }

    /** In lower case; empty if there is none. */
    protected final String condition() {
        String condition = getCondition();
        return condition == null ? "" : condition.strip().toLowerCase(Locale.ROOT);
    }

    /** The reason that the condition names, or without a condition all of {@code possible}. */
    protected final Set<Reason> reasonsInCondition(Set<Reason> possible) throws MessagingException {
        Set<Reason> named = possible.stream()
                .filter(reason -> condition().isEmpty() || reason.code().equals(condition()))
                .collect(Collectors.toSet());
        if (named.isEmpty()) {
            throw wrongCondition(
                    "one of " + possible.stream().map(Reason::code).sorted().collect(Collectors.joining(", ")));
        }
        return named;
    }

    protected final MessagingException wrongCondition(String expected) {
        return new MessagingException("matcher " + getClass().getSimpleName() + ": found the condition \"" + condition()
                + "\", expected " + expected);
    }
}
