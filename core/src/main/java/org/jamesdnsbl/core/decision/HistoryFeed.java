package org.jamesdnsbl.core.decision;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jamesdnsbl.core.history.HeaderSummary;
import org.jamesdnsbl.core.history.History;
import org.jamesdnsbl.core.history.MailState;
import org.jamesdnsbl.core.history.Offer;
import org.jamesdnsbl.core.support.MessageBytes;

/**
 * Tells the history what was decided. The queue tells it the rest.
 *
 * @param insideJames whether James may deliver the mail itself, where we do not see it
 */
public record HistoryFeed(History history, boolean insideJames) {
    static final HistoryFeed NONE = new HistoryFeed(History.OFF, false);

    public CompletableFuture<HeaderSummary> summarize(MessageBytes message, Executor disk) {
        return history.summarize(message, disk);
    }

    /** A verdict on a recipient or its message. */
    public void decided(Assessment assessment, Finding finding, HeaderSummary header) {
        if (history.isOn()) {
            MailState state =
                    switch (finding.outcome()) {
                        case REFUSE -> MailState.REFUSED;
                        case DEFER -> MailState.DEFERRED;
                        case PASS, EXEMPT, OBSERVE -> MailState.OPEN;
                    };
            history.record(offer(assessment), state, finding.reason().code(), words(finding), finding.place(), header);
        }
    }

    /** Comes before the message is queued, so that the quickest delivery already has its subject. */
    void arrived(Assessment assessment, HeaderSummary header) {
        note(assessment, MailState.OPEN, "", header);
    }

    /** The message was answered with 250, and nothing of ours has refused it. */
    public void taken(Assessment assessment, HeaderSummary header) {
        boolean forOurQueue = !insideJames || assessment.isForwarded();
        note(
                assessment,
                forOurQueue ? MailState.WAITING : MailState.DELIVERED,
                forOurQueue ? "" : "passed on to James",
                header);
    }

    void abandoned(Assessment assessment) {
        note(assessment, MailState.ABANDONED, "the client sent no message", HeaderSummary.NONE);
    }

    private void note(Assessment assessment, MailState state, String text, HeaderSummary header) {
        if (history.isOn()) {
            history.record(offer(assessment), state, "", text, "", header);
        }
    }

    private static Offer offer(Assessment assessment) {
        Envelope envelope = assessment.envelope();
        return new Offer(
                envelope.id(),
                envelope.client(),
                envelope.sender(),
                assessment.destination(),
                assessment.contextName(),
                assessment.policy().customerOf(assessment.destination()));
    }

    private static String words(Finding finding) {
        if (finding.outcome().stopsMail()) {
            String reply = finding.reply();
            return reply.endsWith(finding.detail()) ? reply : reply + " (" + finding.detail() + ")";
        } else if (finding.observed()) {
            return "accepted, though the rules say: " + finding.detail();
        }
        return finding.reason() == Reason.OK ? "accepted" : "accepted: " + finding.detail();
    }
}
