package org.jamesdnsbl.server.postfix;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.support.UserException;

/** The lines of {@code server.properties}. */
final class ImportedSettings {
    private final MainCf main;
    private final Omissions omissions;
    private final List<String> lines = new ArrayList<>();

    ImportedSettings(MainCf main, NextHops nextHops, List<String> relayNetworks, Omissions omissions) {
        this.main = main;
        this.omissions = omissions;
        copy("myhostname", "hostname");
        copy("message_size_limit", "smtp.max_message_size");
        copy("smtpd_recipient_limit", "smtp.max_recipients");
        String lifetime = main.get("maximal_queue_lifetime");
        add(
                "maximal_queue_lifetime",
                "queue.lifetime",
                lifetime.matches("\\d{1,4}w")
                        ? 7 * Integer.parseInt(lifetime.replace("w", "")) + "d"
                        : lifetime.replaceFirst("^\\d+$", "$0d"));
        add("mynetworks", "relay.networks", String.join(", ", relayNetworks));
        if (!main.states("mynetworks")) {
            omissions.add(
                    "mynetworks", "is not stated, so no client may relay, not even this machine; see relay.networks");
        }
        List<Endpoint> gateways = nextHops.hosts("relayhost", main.get("relayhost"));
        add(
                "relayhost",
                "outbound.gateway",
                gateways.isEmpty() ? "" : gateways.get(0).toString());
        if (gateways.size() > 1) {
            omissions.add("relayhost", "only its first host becomes outbound.gateway");
        }
        certificate();
    }

    private void certificate() {
        String certificate = main.get("smtpd_tls_cert_file");
        String key = main.get("smtpd_tls_key_file");
        if (certificate.isEmpty()) {
            return;
        }
        if (List.of(certificate, key.isEmpty() ? certificate : key).stream()
                .allMatch(file -> file.startsWith("/") && Files.exists(Path.of(file)))) {
            add("smtpd_tls_cert_file", "tls.certificate", certificate);
            add("smtpd_tls_key_file", "tls.key", key);
        } else {
            omissions.add("smtpd_tls_cert_file, smtpd_tls_key_file", "are not on this machine; see tls.certificate");
        }
    }

    private void copy(String parameter, String key) {
        add(parameter, key, main.states(parameter) ? main.get(parameter) : "");
    }

    private void add(String parameter, String key, String value) {
        if (value.isEmpty()) {
            return;
        }
        String line = key + " = " + value;
        try {
            Settings.parse(parameter, line);
            lines.add(line);
        } catch (UserException e) {
            omissions.add(parameter, "its value does not fit " + key + ", which keeps its default");
        }
    }

    List<String> lines() {
        return lines;
    }
}
