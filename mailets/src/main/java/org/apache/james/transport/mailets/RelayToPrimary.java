package org.apache.james.transport.mailets;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import javax.inject.Inject;
import javax.mail.MessagingException;
import org.apache.mailet.Mail;
import org.jamesdnsbl.adapter.MailCase;
import org.jamesdnsbl.adapter.SharedEngine;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.context.Policy;
import org.jamesdnsbl.core.decision.Reason;
import org.jamesdnsbl.core.decision.Step;
import org.jamesdnsbl.core.forward.Forwarder;
import org.jamesdnsbl.core.queue.Submission;
import org.jamesdnsbl.core.srs.Srs;
import org.jamesdnsbl.mailets.CheckMailet;

/**
 * Takes the recipients that have a route, and forwards the bytes that arrived to their primaries. With {@code
 * outbound} it takes the others too: by gateway or MX if the client may relay, and else into held mail.
 */
public final class RelayToPrimary extends CheckMailet {
    private static final String OUTBOUND = "outbound";

    private boolean outbound;

    @Inject
    public RelayToPrimary(SharedEngine engine) {
        super(engine, OUTBOUND);
    }

    @Override
    public void init() throws MessagingException {
        super.init();
        String value = parameter(OUTBOUND).orElse("false");
        if (!value.equalsIgnoreCase("true") && !value.equalsIgnoreCase("false")) {
            throw mistake(OUTBOUND + ": found \"" + value + "\", expected true or false");
        }
        outbound = Boolean.parseBoolean(value);
    }

    @Override
    protected void process(Mail mail, MailCase mailCase) throws MessagingException {
        mailCase.establish(Step.RELAY);
        Forwarder forwarder = engine().forwarder();
        handOver(
                mail,
                mailCase.select(assessment -> assessment.found(Step.RELAY, Reason.ROUTED)),
                forwarder::forwardRouted);
        handOver(mail, mailCase.select(assessment -> assessment.found(Step.RELAY, Reason.SRS_BOUNCE)), this::sendBack);
        if (outbound && !mail.getRecipients().isEmpty()) {
            handOver(
                    mail,
                    mailCase.select(assessment -> assessment.found(Step.RELAY, Reason.MAY_RELAY)
                            || assessment.found(Step.RELAY, Reason.LOCAL)),
                    forwarder::forward);
            hold(mail, mail.getRecipients(), Reason.RELAY_DENIED.code() + ": no route, and the client may not relay");
        }
    }

    /** Bounces to SRS addresses go to the senders that those stand for. */
    private CompletableFuture<Void> sendBack(Submission bounce) {
        Srs srs = engine().informants().state().srs();
        Policy policy = engine().policy();
        List<Submission.Recipient> to = new ArrayList<>();
        boolean safe = true;
        for (Submission.Recipient recipient : bounce.recipients()) {
            Optional<Address> original = srs.original(recipient.address());
            // A customer's primary trusts us, and might follow a further hop in the local part.
            safe &= original.filter(address -> !address.hasRoutingCharacters()
                            || policy.customerOf(address).isNone())
                    .isPresent();
            to.add(new Submission.Recipient(original.orElse(recipient.address()), recipient.headers()));
        }
        Submission back = new Submission(bounce.id(), bounce.sender(), to, bounce.body());
        return safe
                ? engine().forwarder().forward(back)
                : engine().forwarder()
                        .hold(back, "a bounce to an SRS address that has expired, or that names a further hop");
    }
}
