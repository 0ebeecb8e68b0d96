package org.jamesdnsbl.core.decision;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.context.Policy;
import org.jamesdnsbl.core.context.Route;
import org.jamesdnsbl.core.srs.Srs;
import org.jamesdnsbl.core.support.UserException;

/** Whether we take mail for this address at all. */
record RelayCheck(Srs srs) implements Check {
    @Override
    public CompletableFuture<Finding> run(Assessment assessment) {
        return completedFuture(find(assessment));
    }

    private Finding find(Assessment assessment) {
        Address recipient = assessment.recipient();
        boolean atSrsDomain = assessment.policy().srsDomains().contains(recipient.domain());
        Optional<Address> original =
                atSrsDomain && assessment.envelope().sender().isNull() ? srs.original(recipient) : Optional.empty();
        Optional<Route> route = assessment.policy().route(recipient);
        if (original.isPresent()) {
            assessment.returnsTo(original.get());
            return Finding.of(
                    Step.RELAY,
                    Reason.SRS_BOUNCE,
                    "a bounce for " + original.get().text() + ", whom we had rewritten");
        } else if (route.isPresent()) {
            return Finding.of(
                    Step.RELAY,
                    Reason.ROUTED,
                    "forwarded to " + route.get().primaries(),
                    route.get().position());
        } else if (assessment.isLocal()) {
            return Finding.of(Step.RELAY, Reason.LOCAL, "this server's own recipient");
        } else if (atSrsDomain) {
            return Finding.of(
                    Step.RELAY,
                    Reason.RELAY_DENIED,
                    "an SRS domain takes only bounces, to addresses that we made lately");
        } else if (assessment.envelope().isOurOwn()) {
            return Finding.of(Step.RELAY, Reason.MAY_RELAY, "no route, but the client may send to any domain");
        }
        return Finding.of(Step.RELAY, Reason.RELAY_DENIED, "no relay statement covers the recipient");
    }

    boolean isSrsAddress(Policy policy, Address recipient) {
        try {
            return policy.srsDomains().contains(recipient.domain())
                    && srs.original(recipient).isPresent();
        } catch (UserException secretUnreadable) {
            // The step itself then defers.
            return true;
        }
    }
}
