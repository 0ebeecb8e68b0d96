package org.jamesdnsbl.core.content;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.content.ContentResult.Kind;
import org.jamesdnsbl.core.content.ContentResult.Refusal;
import org.junit.jupiter.api.Test;

class VerdictTest {
    private static final CompletableFuture<Void> NEVER = new CompletableFuture<>();

    final Verdict verdict = new Verdict();

    @Test
    void theReasonDoesNotDependOnWhichAnswerCameFirst() {
        refuse(Kind.SPAMASSASSIN, 0, 0, "score");
        refuse(Kind.URIBL, 1, 0, "second list");
        refuse(Kind.URIBL, 0, 3, "first list, early host");
        refuse(Kind.URIBL, 0, 4, "first list, late host");
        assertThat(verdict.resultOf(completedFuture(null), Duration.ofDays(1))
                        .join()
                        .refusal()
                        .message())
                .isEqualTo("first list, early host");
    }

    @Test
    void aHitThatIsKnownAtTheDeadlineCounts() {
        refuse(Kind.FILTER, 0, 0, "listed");
        assertThat(verdict.resultOf(NEVER, Duration.ZERO).join().refusal().message())
                .isEqualTo("listed");
    }

    @Test
    void aFaultInACheckIsNotTakenForAPass() {
        assertThat(verdict.resultOf(CompletableFuture.failedFuture(new IllegalStateException()), Duration.ofDays(1)))
                .isCompletedExceptionally();
    }

    private void refuse(Kind kind, int statement, int host, String message) {
        verdict.refuse(new Verdict.Rank(kind, statement, host), new Refusal(kind, message, null, null));
    }
}
