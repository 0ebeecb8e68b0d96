package org.jamesdnsbl.core.decision;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.context.SenderAuthRules;

/** Every step for one recipient, past any that refuses, for {@code explain} and the status page. */
public record Explanation(Assessment assessment) {
    /** Without a client, neither the lists nor the primary are asked. */
    public static CompletableFuture<Explanation> of(Procedure procedure, Assessment assessment) {
        CompletableFuture<Void> steps = completedFuture(null);
        for (Step step : Step.values()) {
            steps = steps.thenCompose(done -> {
                describeWithoutRunning(assessment, step).ifPresent(assessment::add);
                return procedure.establish(assessment, step);
            });
        }
        return steps.thenApply(done -> {
            assessment.settle(false);
            return new Explanation(assessment);
        });
    }

    private static Optional<Finding> describeWithoutRunning(Assessment assessment, Step step) {
        Optional<Finding> exemption = assessment.findings().stream()
                .filter(finding -> finding.outcome() == Outcome.EXEMPT)
                .findFirst();
        if (step.compareTo(Step.SENDER) <= 0 && step != Step.MAILBOX) {
            return Optional.empty();
        } else if (exemption.isPresent() && !(exemption.get().step() == Step.SENDER && step.concernsWhiteSenders())) {
            return Optional.of(Finding.of(
                    step,
                    Reason.SKIPPED,
                    "exempt since the step " + exemption.get().step().code()));
        } else if (step == Step.GREYLIST) {
            // Asking would count as the sender's first try.
            return Optional.of(assessment
                    .context()
                    .greylist()
                    .map(rule -> Finding.of(
                            step, Reason.SKIPPED, "a new sender would be asked to try again", rule.position()))
                    .orElse(Finding.of(step, Reason.SKIPPED, "off")));
        } else if (step == Step.DMARC) {
            SenderAuthRules.Demand demand = assessment.context().senderAuth().dmarc();
            return Optional.of(
                    demand == null
                            ? Finding.of(step, Reason.SKIPPED, "off")
                            : Finding.of(step, Reason.SKIPPED, "the message will be checked", demand.position()));
        } else if (step == Step.CONTENT) {
            String detail =
                    assessment.context().content().isPresent() ? "the message will be scanned" : "content is off";
            return Optional.of(Finding.of(step, Reason.SKIPPED, detail));
        } else if (step == Step.VERIFY
                && (!assessment.isWhite() || assessment.context().verifiesWhite())
                && assessment.envelope().client() == null) {
            return assessment
                    .policy()
                    .verifyRule(assessment.context(), assessment.recipient())
                    .map(rule -> Finding.of(
                            step,
                            Reason.SKIPPED,
                            rule.host() + " is asked only when a client is given",
                            rule.position()));
        }
        return Optional.empty();
    }

    public Map<String, Object> toJson() {
        Finding verdict = assessment.verdict();
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("from", assessment.envelope().sender());
        json.put("to", assessment.recipient());
        json.put("context", assessment.contextName());
        json.put("sender", senderWord());
        assessment.result("spf").ifPresent(result -> json.put("spf", result));
        json.put("outcome", verdict.outcome().code());
        json.put("reason", verdict.reason().code());
        json.put("reply", verdict.reply());
        json.put(
                "steps", assessment.findings().stream().map(Explanation::toJson).toList());
        return json;
    }

    private static Map<String, Object> toJson(Finding finding) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("step", finding.step().code());
        json.put("outcome", word(finding));
        json.put("reason", finding.reason().code());
        json.put("detail", finding.detail());
        json.put("place", finding.place());
        json.put("lists", finding.lists());
        json.put("warnings", finding.warnings());
        return json;
    }

    public String toText() {
        StringBuilder text = new StringBuilder();
        for (Finding finding : assessment.findings()) {
            String place = finding.place().isEmpty() ? "" : " (" + finding.place() + ")";
            String lists = finding.lists().isEmpty() ? "" : " " + finding.lists();
            text.append(String.format(
                    "%-12s %-8s %s%s%s%n", finding.step().code(), word(finding), finding.detail(), lists, place));
        }
        Finding verdict = assessment.verdict();
        return text
                + String.format(
                        "%ncontext: %s%nsender:  %s%nanswer:  %s (%s)%n",
                        assessment.contextName(),
                        senderWord(),
                        verdict.reply(),
                        verdict.reason().code());
    }

    private String senderWord() {
        return assessment.senderListing().name().toLowerCase(Locale.ROOT);
    }

    private static String word(Finding finding) {
        if (finding.outcome() == Outcome.PASS) {
            return finding.reason() == Reason.SKIPPED ? "skip" : "pass";
        }
        return finding.outcome().code();
    }
}
