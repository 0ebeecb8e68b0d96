package org.jamesdnsbl.core.decision;

import java.util.List;
import java.util.Optional;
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
 * @param results what SPF, DKIM or DMARC gave, each as in {@code Authentication-Results}: {@code spf=pass smtp.mailfrom=...}
 */
public record Finding(
        Step step,
        Reason reason,
        boolean observed,
        String detail,
        String place,
        List<String> lists,
        List<String> warnings,
        List<String> results) {
    public Finding {
        detail = Printable.line(detail);
    }

    public Finding(
            Step step,
            Reason reason,
            boolean observed,
            String detail,
            String place,
            List<String> lists,
            List<String> warnings) {
        this(step, reason, observed, detail, place, lists, warnings, List.of());
    }

    static Finding of(Step step, Reason reason, String detail) {
        return of(step, reason, detail, null);
    }

    static Finding of(Step step, Reason reason, String detail, @Nullable Position position) {
        String place = position == null ? "" : Printable.line(position.fileAndLine());
        return new Finding(step, reason, false, detail, place, List.of(), List.of());
    }

    static Finding ofServer(Step step, String reply) {
        return of(step, reply.startsWith("5") ? Reason.SERVER_REFUSED : Reason.SERVER_DEFERRED, reply);
    }

    Finding withHits(List<String> hitLists, List<String> hitWarnings) {
        return new Finding(
                step,
                reason,
                observed,
                detail,
                place,
                hitLists.stream().map(Printable::line).toList(),
                List.copyOf(hitWarnings),
                results);
    }

    Finding withResults(List<String> found) {
        return new Finding(
                step,
                reason,
                observed,
                detail,
                place,
                lists,
                warnings,
                found.stream().map(Printable::line).toList());
    }

    /** The deferral that stands in for this refusal, because DNS could not tell {@code what}. */
    Finding inDoubt(String what) {
        return new Finding(
                step,
                Reason.DNS_IN_DOUBT,
                observed,
                "DNS could not tell " + what + "; else " + reason.code() + ": " + detail,
                place,
                lists,
                warnings,
                results);
    }

    /** The result of {@code spf}, {@code dkim} or {@code dmarc}, such as {@code pass}; the first if there are several. */
    public Optional<String> result(String method) {
        String prefix = method + "=";
        return results.stream()
                .filter(result -> result.startsWith(prefix))
                .map(result -> result.substring(prefix.length()).split(" ", 2)[0])
                .findFirst();
    }

    /** Applies {@code mode observe}. */
    Finding under(Context context) {
        return context.observes() ? onlyObserved() : this;
    }

    Finding onlyObserved() {
        return reason.outcome().stopsMail()
                ? new Finding(step, reason, true, detail, place, lists, warnings, results)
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
