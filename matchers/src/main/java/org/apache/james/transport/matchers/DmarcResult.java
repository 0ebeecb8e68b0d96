package org.apache.james.transport.matchers;

import java.util.List;
import javax.inject.Inject;
import javax.mail.MessagingException;
import org.jamesdnsbl.adapter.MailCase;
import org.jamesdnsbl.adapter.SharedEngine;
import org.jamesdnsbl.core.decision.Assessment;
import org.jamesdnsbl.core.decision.Step;
import org.jamesdnsbl.matchers.PolicyMatcher;

/** {@code DmarcResult=fail}: recipients for whom DMARC was checked, and gave that result. */
public final class DmarcResult extends PolicyMatcher {
    private static final List<String> RESULTS = List.of("pass", "fail", "none", "temperror", "permerror");

    @Inject
    public DmarcResult(SharedEngine engine) {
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
        mail.decide(Step.DMARC.withWhatItNeeds());
    }

    @Override
    protected boolean selects(Assessment assessment) {
        return assessment.result("dmarc").filter(condition()::equals).isPresent();
    }
}
