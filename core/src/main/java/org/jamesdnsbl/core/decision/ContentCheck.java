package org.jamesdnsbl.core.decision;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.content.ContentChecker;
import org.jamesdnsbl.core.content.ContentResult;
import org.jamesdnsbl.core.content.ContentSettings;
import org.jamesdnsbl.core.support.MessageBytes;

/** Judges one message for all its recipients, each by its own context, in one pass. */
record ContentCheck(ContentChecker checker) {
    private static final Finding OFF = Finding.of(Step.CONTENT, Reason.SKIPPED, "content is off");

    CompletableFuture<Void> run(List<Assessment> assessments, MessageBytes message) {
        // Inherited settings are one instance, and comparing their long lists would cost more than it saves.
        IdentityHashMap<ContentSettings, List<Assessment>> groups = new IdentityHashMap<>(4);
        for (Assessment assessment : assessments) {
            assessment
                    .context()
                    .content()
                    .ifPresentOrElse(
                            settings -> groups.computeIfAbsent(settings, added -> new ArrayList<>())
                                    .add(assessment),
                            () -> assessment.add(OFF));
        }
        if (groups.isEmpty()) {
            return completedFuture(null);
        }
        List<ContentSettings> settings = List.copyOf(groups.keySet());
        return checker.check(message, settings).thenAccept(results -> {
            for (int i = 0; i < settings.size(); i++) {
                Finding finding = finding(results.get(i));
                requireNonNull(groups.get(settings.get(i)))
                        .forEach(assessment -> assessment.add(finding.under(assessment.context())));
            }
        });
    }

    private static Finding finding(ContentResult result) {
        ContentResult.Refusal refusal = result.refusal();
        if (refusal == null) {
            return Finding.of(Step.CONTENT, Reason.OK, "the content passes");
        }
        Reason reason =
                switch (refusal.kind()) {
                    case FILTER -> Reason.FILTER;
                    case URIBL -> Reason.URIBL;
                    case HTML_LIMIT -> Reason.HTML_LIMIT;
                    case HOST_LIMIT -> Reason.HOST_LIMIT;
                    case SPAMASSASSIN -> Reason.SPAMASSASSIN;
                    case SCAN_LIMIT -> Reason.SCAN_LIMIT;
                };
        return Finding.of(Step.CONTENT, reason, refusal.message(), refusal.position())
                .withHits(Optional.ofNullable(refusal.list()).stream().toList(), List.of());
    }
}
