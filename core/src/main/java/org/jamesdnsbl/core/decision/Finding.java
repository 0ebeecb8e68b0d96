package org.jamesdnsbl.core.decision;

import java.util.List;
import org.jamesdnsbl.core.context.Context;
import org.jamesdnsbl.core.support.Position;
import org.jamesdnsbl.core.support.Printable;
import org.jspecify.annotations.Nullable;

/**
 * What one step found. All its text is printable ASCII on one line.
 *
 * @param observed whether a refusal is only logged, because the context observes
 * @param place {@code file:line} of the statement that decided, or empty
 * @param lists the lists that hit
 * @param warnings the values of {@code X-RBL-Warning} headers for this recipient
 */
public record Finding(
        Step step,
        Reason reason,
        boolean observed,
        String detail,
        String place,
        List<String> lists,
        List<String> warnings) {
    public Finding {
        detail = Printable.line(detail);
    }

    static Finding of(Step step, Reason reason, String detail) {
        return of(step, reason, detail, null);
    }

    static Finding of(Step step, Reason reason, String detail, @Nullable Position position) {
        String place = position == null ? "" : Printable.line(position.fileAndLine());
        return new Finding(step, reason, false, detail, place, List.of(), List.of());
    }

    Finding withHits(List<String> hitLists, List<String> hitWarnings) {
        return new Finding(
                step,
                reason,
                observed,
                detail,
                place,
                hitLists.stream().map(Printable::line).toList(),
                List.copyOf(hitWarnings));
    }

    /** Applies {@code mode observe}. */
    Finding under(Context context) {
        return context.observes() && reason.outcome().stopsMail()
                ? new Finding(step, reason, true, detail, place, lists, warnings)
                : this;
    }

    public Outcome outcome() {
        return observed ? Outcome.OBSERVE : reason.outcome();
    }

    /** The whole SMTP reply, such as {@code 550 5.7.1 no such user}. */
    public String reply() {
        return (observed ? Reason.OK : reason).reply(detail);
    }
}
