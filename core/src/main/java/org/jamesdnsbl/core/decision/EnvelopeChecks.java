package org.jamesdnsbl.core.decision;

import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.context.Selection;
import org.jamesdnsbl.core.context.SenderListing;

/** The steps that the policy answers by itself. */
final class EnvelopeChecks {
    private static final Finding MAILBOX_NOT_MISSING = Finding.of(Step.MAILBOX, Reason.OK, "not ruled out");

    private EnvelopeChecks() {}

    static Finding reply(Assessment assessment) {
        Address sender = assessment.envelope().sender();
        if (sender.isNull()) {
            return Finding.of(Step.REPLY, Reason.SKIPPED, "nobody replies to the null sender");
        }
        Selection reply = assessment.policy().select(assessment.recipient(), sender.withoutBatv());
        return reply.sender() == SenderListing.BLACK
                ? Finding.of(
                        Step.REPLY,
                        Reason.NO_REPLY,
                        "a reply would be black in " + reply.context().name(),
                        reply.senderPosition())
                : Finding.of(Step.REPLY, Reason.OK, "a reply could come back", reply.senderPosition());
    }

    static Finding context(Assessment assessment) {
        return Finding.of(
                Step.CONTEXT,
                Reason.OK,
                assessment.context().name(),
                assessment.selection().contextPosition());
    }

    static Finding mailbox(Assessment assessment) {
        return assessment
                .context()
                .missingMailbox(assessment.recipient())
                .map(block ->
                        Finding.of(Step.MAILBOX, Reason.NO_MAILBOX, "recipients does not list the mailbox", block))
                .orElse(MAILBOX_NOT_MISSING);
    }
}
