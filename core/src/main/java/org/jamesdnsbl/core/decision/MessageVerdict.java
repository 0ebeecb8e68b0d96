package org.jamesdnsbl.core.decision;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** SMTP has one reply to DATA, however many recipients there are. */
final class MessageVerdict {
    private MessageVerdict() {}

    /** What stops this recipient's copy, or would if its context did more than observe. */
    static Optional<Finding> objection(Assessment assessment) {
        List<Finding> objections = Stream.of(Step.DMARC, Step.CONTENT)
                .flatMap(step -> assessment.finding(step).stream())
                .filter(finding -> finding.outcome() != Outcome.PASS)
                .toList();
        return objections.stream()
                .filter(finding -> finding.outcome().stopsMail())
                .findFirst()
                .or(() -> objections.stream().findFirst());
    }

    /**
     * Empty if the message is taken. It is taken if any recipient wants it, so that one customer's doubt delays no
     * other's mail; the pipeline then holds the refused copies, and judges the deferred ones again.
     */
    static Optional<Finding> of(List<Assessment> recipients) {
        List<Finding> stops = recipients.stream()
                .filter(Assessment::isStopped)
                .map(Assessment::verdict)
                .toList();
        if (stops.size() < recipients.size()) {
            return stops.stream()
                    .filter(finding -> finding.reason() == Reason.FAULT)
                    .findFirst();
        }
        return stops.stream()
                .filter(finding -> finding.outcome() == Outcome.DEFER)
                .findFirst()
                .or(() -> stops.stream().findFirst());
    }
}
