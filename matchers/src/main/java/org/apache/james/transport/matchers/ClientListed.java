package org.apache.james.transport.matchers;

import java.util.EnumSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.inject.Inject;
import javax.mail.MessagingException;
import org.jamesdnsbl.adapter.MailCase;
import org.jamesdnsbl.adapter.SharedEngine;
import org.jamesdnsbl.core.decision.Assessment;
import org.jamesdnsbl.core.decision.Outcome;
import org.jamesdnsbl.core.decision.Step;
import org.jamesdnsbl.core.lists.Zone;
import org.jamesdnsbl.matchers.PolicyMatcher;

/** {@code ClientListed[=list]}: recipients whose lists or name rules refuse the client; with a list, those for whom that list had a hit, whatever its action. */
public final class ClientListed extends PolicyMatcher {

    @Inject
    public ClientListed(SharedEngine engine) {
        super(engine);
    }

    @Override
    public void init() throws MessagingException {
        Set<String> inUse = policy().zones().stream().map(Zone::label).collect(Collectors.toCollection(TreeSet::new));
        inUse.add("client_list");
        if (!condition().isEmpty() && !inUse.contains(condition())) {
            throw wrongCondition("a list that dnsbl.conf uses: " + inUse);
        }
    }

    @Override
    protected void prepare(MailCase mail) throws MessagingException {
        mail.decide(EnumSet.of(Step.LISTS, Step.CLIENT_NAME));
    }

    @Override
    protected boolean selects(Assessment assessment) {
        if (condition().isEmpty()) {
            return Stream.of(Step.LISTS, Step.CLIENT_NAME)
                    .flatMap(step -> assessment.finding(step).stream())
                    .anyMatch(finding -> finding.outcome() == Outcome.REFUSE);
        }
        return assessment
                .finding(Step.LISTS)
                .filter(finding -> !finding.observed() && finding.lists().contains(condition()))
                .isPresent();
    }
}
