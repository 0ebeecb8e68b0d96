package org.jamesdnsbl.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.jamesdnsbl.harness.MailClient;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Ports;

/** What every sample must refuse a stranger. */
final class RelayDenial {
    /** The 451 is from James's own ValidRcptHandler, which fails on a quoted @ in one of its domains. */
    private static final String REFUSAL = "^(5|451 4.0.0 Unexpected error for \"eve@)";

    private RelayDenial() {}

    /** @param ownAddress one that the sample takes mail for */
    static void check(MailLab lab, String ownAddress) {
        String ownDomain = ownAddress.substring(ownAddress.indexOf('@') + 1);
        List<String> foreign = List.of(
                "eve@elsewhere.example",
                "postmaster@elsewhere.example",
                "POSTMASTER@elsewhere.example",
                "abuse@elsewhere.example",
                "eve@sub." + ownDomain,
                "eve@[127.0.0.1]",
                "eve%elsewhere.example@" + ownDomain,
                "elsewhere.example!eve@" + ownDomain,
                "\"eve@elsewhere.example\"@" + ownDomain,
                "@" + ownDomain + ":eve@elsewhere.example");
        // A stranger, a white sender, a forged own address and a bounce; from loopback itself too.
        for (String sender : List.of(MailLab.SENDER, "pat@partner.example", ownAddress, "")) {
            for (String source : List.of(Ports.newClientAddress(), "127.0.0.1")) {
                try (MailClient client = lab.client(source).from(sender)) {
                    for (String recipient : foreign) {
                        assertThat(client.rcpt(recipient))
                                .as("<%s> to <%s> from %s", sender, recipient, source)
                                .containsPattern(REFUSAL);
                    }
                }
            }
        }
        try (MailClient client = lab.client().from(MailLab.SENDER)) {
            assertThat(client.rcpt(ownAddress)).startsWith("250");
            assertThat(client.rcpt(foreign.get(0)))
                    .as("behind an accepted recipient")
                    .startsWith("5");
        }
    }
}
