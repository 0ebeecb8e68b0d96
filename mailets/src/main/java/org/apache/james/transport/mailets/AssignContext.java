package org.apache.james.transport.mailets;

import javax.inject.Inject;
import org.apache.mailet.Mail;
import org.jamesdnsbl.adapter.MailCase;
import org.jamesdnsbl.adapter.SharedEngine;
import org.jamesdnsbl.core.decision.Step;
import org.jamesdnsbl.mailets.CheckMailet;

/** Records each recipient's context. */
public final class AssignContext extends CheckMailet {
    @Inject
    public AssignContext(SharedEngine engine) {
        super(engine);
    }

    @Override
    protected void process(Mail mail, MailCase mailCase) {
        mailCase.establish(Step.CONTEXT);
    }
}
