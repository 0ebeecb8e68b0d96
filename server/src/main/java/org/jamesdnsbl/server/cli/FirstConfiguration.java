package org.jamesdnsbl.server.cli;

import java.util.List;
import java.util.stream.Collectors;
import org.jamesdnsbl.core.address.Endpoint;

/** The text of the two files that {@code init} writes. */
final class FirstConfiguration {
    private FirstConfiguration() {}

    static String policy(List<String> domains, List<Endpoint> primaries) {
        return """
                # `dnsbl check` tests a change to this file, and a running server picks it up.

                # The first context judges all mail that no other context claims, our own bounces included.
                # Refusing the null sender here means that we never bounce spam to a forged address.
                context main {
                    env_from unknown { "<>" black; };
                };

                context backup {
                    # We take mail for these domains and no others, and forward it whenever the primary is up.
                    env_to { %s; };
                    relay %s;

                    # Ask the primary whether a user exists, so that we refuse what it would refuse.
                    verify %s;
                    verify_white yes;

                    # Tell the primary what SPF, DKIM and DMARC gave: it cannot judge SPF behind us.
                    dmarc mark;
                    # Anyone can write a white sender's address, so believe it only if SPF passes.
                    white_needs_proof yes;

                    # Use the DNS lists that the primary uses, or spam will come in by way of us.
                    # Read a list's terms of use before you switch it on.
                    # dnsbl zen zen.spamhaus.org "Mail from %%s refused; see https://check.spamhaus.org/?searchterm=%%s";
                    # dnsbl_list zen;
                };

                # One file for each further customer, as `dnsbl customer add` writes them.
                include "customers/*.conf";
                """.formatted(
                        domains.stream().map(FirstConfiguration::entry).collect(Collectors.joining("; ")),
                        primaries.stream().map(Endpoint::toString).collect(Collectors.joining(" ")),
                        primaries.get(0));
    }

    /** A name without a dot could be read as a keyword. */
    private static String entry(String domain) {
        return domain.contains(".") ? domain : '"' + domain + '"';
    }

    static String settings(String hostname, String domain) {
        return """
                # A change to this file needs a restart.

                # The name in the MX record.
                hostname = %s

                # To take mail from the Internet: smtp.listen = 0.0.0.0:25
                smtp.listen = 127.0.0.1:2525

                # Who hears of held mail and of a configuration that failed to reload.
                notify.address = postmaster@%s
                """.formatted(hostname, domain);
    }
}
