package org.jamesdnsbl.server.postfix;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.dns.Dns;
import org.jamesdnsbl.core.settings.Settings;

/**
 * A configuration made from Postfix's. Nothing is written here.
 *
 * @param policyFiles texts by name within the configuration folder; {@code dnsbl.conf} comes last
 * @param settings lines for {@code server.properties}
 * @param omissions one line for each thing that was not carried over, or not exactly
 */
public record PostfixImport(Map<String, String> policyFiles, List<String> settings, List<String> omissions) {
    private static final String POLICY = """
            # Imported from Postfix. `dnsbl check` tests a change to this file, and a running server picks it up.

            # The first context judges all mail that no other context claims, our own bounces included.
            # Refusing the null sender here means that we never bounce spam to a forged address.
            context main {
                env_from unknown { "<>" black; };
            };

            # Each customer inherits these rules, and may state others.
            %s
            """;

    /**
     * @param dns for the domains whose primaries Postfix finds by MX
     * @param primaries for those, where DNS is not asked or names none
     * @throws UserException if {@code main.cf} cannot be read
     */
    public static PostfixImport of(Path folder, Optional<Dns> dns, List<Endpoint> primaries) {
        Omissions omissions = new Omissions();
        MainCf main = new MainCf(folder, Settings.defaults().hostname());
        TableSources tables = new TableSources(folder, omissions);
        Restrictions restrictions = new Restrictions(main, tables, omissions);
        NextHops nextHops = new NextHops(main, tables, dns, primaries);
        ClientAccess clients =
                new ClientAccess(restrictions, tables.list("mynetworks", main.words("mynetworks")), omissions);
        SenderAccess senders = new SenderAccess(restrictions, main.parentMatches("smtpd_access_maps"), omissions);
        boolean verifies = restrictions.all().anyMatch(step -> step.is("reject_unverified_recipient"));

        Map<String, String> files = new LinkedHashMap<>(
                new ImportedCustomers(new RelayDomains(main, tables, restrictions), nextHops, verifies, omissions)
                        .files());
        List<String> rules = new ArrayList<>(new ListSites(main, restrictions, omissions).statements());
        if (restrictions.all().anyMatch(step -> step.is("reject_unknown_client_hostname"))) {
            rules.add("require_rdns yes;");
        }
        if (verifies) {
            rules.add("verify_white yes;");
        }
        tls(main.get("smtp_tls_security_level"), omissions).ifPresent(rules::add);
        list("env_from", senders.senders(), "senders.conf", rules, files);
        list("client_list", clients.entries(), "clients.conf", rules, files);
        list("recipients_reject_except", senders.exceptedRecipients(), "excepted.conf", rules, files);
        rules.add("include \"customers/*.conf\";");
        files.put("dnsbl.conf", POLICY.formatted(block("context backup", rules)));

        List<String> relayNetworks = restrictions.relaysForMyNetworks() ? clients.relayNetworks() : List.of();
        List<String> settings = new ImportedSettings(main, nextHops, relayNetworks, omissions).lines();
        main.reportUnasked(omissions);
        return new PostfixImport(files, settings, omissions.lines());
    }

    private static Optional<String> tls(String level, Omissions omissions) {
        if (!level.matches("|may|encrypt|verify|secure")) {
            omissions.add("smtp_tls_security_level", "TLS is used where it is offered; see relay_tls");
        }
        return level.matches("encrypt|verify|secure")
                ? Optional.of("relay_tls " + level.replace("secure", "verify") + ";")
                : Optional.empty();
    }

    private static void list(
            String keyword, List<String> entries, String file, List<String> rules, Map<String, String> files) {
        if (!entries.isEmpty()) {
            files.put(file, String.join("\n", entries) + "\n");
            rules.add(keyword + " { include \"" + file + "\"; };");
        }
    }

    static String block(String head, List<String> statements) {
        return statements.stream().collect(Collectors.joining("\n    ", head + " {\n    ", "\n};"));
    }
}
