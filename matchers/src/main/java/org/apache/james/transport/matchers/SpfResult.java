package org.apache.james.transport.matchers;

import java.util.List;
import javax.inject.Inject;
import javax.mail.MessagingException;
import org.jamesdnsbl.adapter.MailCase;
import org.jamesdnsbl.adapter.SharedEngine;
import org.jamesdnsbl.core.decision.Assessment;
import org.jamesdnsbl.core.decision.Step;
import org.jamesdnsbl.matchers.PolicyMatcher;

/** {@code SpfResult=fail}: recipients for whom SPF was checked, and gave that result. */
public final class SpfResult extends PolicyMatcher {
    private static final List<String> RESULTS =
            List.of("pass", "fail", "softfail", "neutral", "none", "temperror", "permerror");

    @Inject
    public SpfResult(SharedEngine engine) {
        super(engine);
    }

    @Override
    public void init() throws MessagingException {
        if (!RESULTS.contains(condition())) {
            throw wrongCondition("one of " + String.join(", ", RESULTS));
        }
    }

    @Override
    protected void prepare(MailCase mail) throws MessagingException {
        mail.decide(Step.SPF.withWhatItNeeds());
    }

    @Override
    protected boolean selects(Assessment assessment) {
        return assessment.result("spf").filter(condition()::equals).isPresent();
    }
}
