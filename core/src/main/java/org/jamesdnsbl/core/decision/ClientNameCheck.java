package org.jamesdnsbl.core.decision;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.net.InetAddresses;
import java.net.InetAddress;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.context.NameRules;
import org.jamesdnsbl.core.dns.ClientName;
import org.jamesdnsbl.core.dns.Dns;
import org.jamesdnsbl.core.support.Position;
import org.jamesdnsbl.core.support.Printable;

/** {@code require_rdns}, {@code generic} and {@code rdns_digits}. */
record ClientNameCheck(Dns dns) implements Check {
    private static final Finding NO_RULES = Finding.of(Step.CLIENT_NAME, Reason.SKIPPED, "no rules");

    @Override
    public CompletableFuture<Finding> run(Assessment assessment) {
        NameRules rules = assessment.context().nameRules();
        InetAddress client = assessment.envelope().client();
        if (rules.isEmpty()) {
            return completedFuture(NO_RULES);
        } else if (client == null) {
            return completedFuture(Finding.of(Step.CLIENT_NAME, Reason.SKIPPED, "no client to ask about"));
        } else if (assessment.found(Step.LISTS, Reason.LIST_ACCEPT)) {
            return completedFuture(Finding.of(Step.CLIENT_NAME, Reason.SKIPPED, "a list accepted the client"));
        }
        return ClientName.lookUp(dns, client)
                .thenApply(found ->
                        judge(rules, found, InetAddresses.toAddrString(client)).under(assessment.context()));
    }

    private static Finding judge(NameRules rules, ClientName found, String address) {
        Position required = rules.requireRdns();
        if (required != null && found.confirmation() == ClientName.Confirmation.NO) {
            return Finding.of(
                    Step.CLIENT_NAME, Reason.NO_RDNS, address + " has no forward-confirmed reverse DNS name", required);
        } else if (required != null && found.confirmation() == ClientName.Confirmation.COULD_NOT_TELL) {
            return Finding.of(
                    Step.CLIENT_NAME,
                    Reason.RDNS_UNKNOWN,
                    "DNS could not tell the name of " + address + "; try again later",
                    required);
        }
        String name = found.name();
        if (name == null || found.confirmation() == ClientName.Confirmation.COULD_NOT_TELL) {
            return Finding.of(Step.CLIENT_NAME, Reason.OK, "the client's name is not known");
        }
        NameRules.Generic generic = rules.generic();
        if (generic != null && generic.pattern().matcher(name).find()) {
            return Finding.of(
                    Step.CLIENT_NAME,
                    Reason.GENERIC_NAME,
                    Printable.fill(generic.message(), name, name),
                    generic.position());
        }
        NameRules.Digits digits = rules.digits();
        if (digits != null && name.chars().filter(Character::isDigit).count() > digits.max()) {
            return Finding.of(
                    Step.CLIENT_NAME,
                    Reason.RDNS_DIGITS,
                    Printable.fill(digits.message(), name, name),
                    digits.position());
        }
        return Finding.of(Step.CLIENT_NAME, Reason.OK, "the client is " + name, required);
    }
}
