package org.jamesdnsbl.core.decision;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jamesdnsbl.core.content.ContentSettings;
import org.jamesdnsbl.core.context.Context;
import org.jamesdnsbl.core.context.SenderAuthRules;
import org.jamesdnsbl.core.lists.ListEntry;
import org.jspecify.annotations.Nullable;

/** {@code require_match}: keeps recipients whose verdicts on one message could differ out of one transaction. */
final class ContentMatch {
    private ContentMatch() {}

    static Optional<Finding> conflict(Assessment first, Assessment next) {
        if (!first.context().requiresMatch() && !next.context().requiresMatch()) {
            return Optional.empty();
        }
        boolean exempt = isExempt(first);
        if (exempt == isExempt(next) && (exempt || rules(first).equals(rules(next)))) {
            return Optional.empty();
        }
        Context demanding = next.context().requiresMatch() ? next.context() : first.context();
        return Optional.of(Finding.of(
                Step.CONTENT,
                Reason.CONTENT_MISMATCH,
                "content is not judged as for the first recipient, in " + first.contextName(),
                demanding.position()));
    }

    private static boolean isExempt(Assessment assessment) {
        return assessment.verdict().outcome() == Outcome.EXEMPT;
    }

    /** The same rules written in two places match, so positions are left out. */
    private static List<?> rules(Assessment assessment) {
        Context context = assessment.context();
        SenderAuthRules.Demand dmarc = context.senderAuth().dmarc();
        return List.of(
                context.observes(),
                dmarc != null
                        && dmarc.rejects()
                        && !assessment.isVouchedFor()
                        && assessment.envelope().stranger() != null,
                assessment.lacksProof() && context.content().isPresent(),
                context.content()
                        .map(settings -> Arrays.asList(
                                lists(settings.filters()),
                                lists(settings.uribls()),
                                settings.ignored(),
                                settings.tlds(),
                                settings.cctlds(),
                                settings.htmlTags(),
                                limit(settings.htmlLimit()),
                                limit(settings.hostLimit()),
                                limit(settings.spamLimit()),
                                limit(settings.rspamdLimit()))));
    }

    private static List<?> lists(List<ListEntry> entries) {
        return entries.stream()
                .map(entry -> Arrays.asList(entry.zone(), entry.filter(), entry.message()))
                .toList();
    }

    private static List<?> limit(ContentSettings.@Nullable Limit limit) {
        return limit == null ? List.of() : Arrays.asList(limit.max(), limit.message());
    }
}
