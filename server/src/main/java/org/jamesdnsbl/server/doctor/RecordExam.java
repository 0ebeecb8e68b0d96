package org.jamesdnsbl.server.doctor;

import com.google.common.net.InetAddresses;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.dns.Dns;
import org.jamesdnsbl.core.dns.DnsAnswer;
import org.jamesdnsbl.core.dns.RecordType;
import org.jamesdnsbl.core.spf.Spf;
import org.jamesdnsbl.core.spf.SpfVerdict;

/** What DNS tells the world about us: our address, the customers' MX records, and those of each SRS domain. */
record RecordExam(String hostname, Dns dns) {
    private static final String CHECK_DNS = "check dns.servers, and the domain's name servers";
    private static final int LOWER_RANK = 10;
    private static final int USUAL_PREFERENCE = 20;

    Diagnosis ourAddress() {
        List<String> addresses = ourAddresses();
        return addresses.isEmpty()
                ? Diagnosis.warning(
                        hostname + " has no address in DNS, so no sender can find us",
                        "add an A record for it, or correct hostname in server.properties")
                : Diagnosis.ok(hostname + " is " + String.join(", ", addresses));
    }

    private List<String> ourAddresses() {
        return Stream.of(RecordType.A, RecordType.AAAA)
                .flatMap(type -> dns.lookup(hostname, type).join().values().stream())
                .toList();
    }

    Diagnosis mailExchangers(String domain) {
        String name = "the MX records of " + domain;
        DnsAnswer answer = dns.lookup(domain, RecordType.MX).join();
        if (answer instanceof DnsAnswer.CouldNotTell doubt) {
            return Diagnosis.warning(name + " could not be read: " + doubt.why(), CHECK_DNS);
        }
        List<Integer> preferences = answer instanceof DnsAnswer.Found found ? found.preferences() : List.of();
        int last = preferences.stream()
                .mapToInt(number -> number + LOWER_RANK)
                .max()
                .orElse(USUAL_PREFERENCE);
        String record = domain + ". IN MX " + last + " " + hostname + ".";
        int ours = answer.values().indexOf(hostname);
        if (ours < 0) {
            return Diagnosis.warning(
                    name + " do not name " + hostname + ", so no sender will try us",
                    "add, with a higher number than the primary's: " + record);
        } else if (preferences.get(ours).equals(preferences.get(0))) {
            return Diagnosis.warning(
                    "in " + name + " no host ranks above us, so mail comes here first, also while the primary is up",
                    "unless we are meant to filter all its mail, give the primary the lowest number, and us: "
                            + record);
        }
        return Diagnosis.ok(name + " name us, behind " + answer.values().get(0));
    }

    List<Diagnosis> srsDomain(String domain) {
        List<Diagnosis> found = new ArrayList<>();
        String name = "the MX records of the SRS domain " + domain;
        DnsAnswer exchangers = dns.lookup(domain, RecordType.MX).join();
        if (exchangers instanceof DnsAnswer.CouldNotTell doubt) {
            found.add(Diagnosis.warning(name + " could not be read: " + doubt.why(), CHECK_DNS));
        } else if (exchangers.values().contains(hostname)
                // A name with no MX record is its own mail host (RFC 5321, 5.1).
                || (exchangers.values().isEmpty() && domain.equals(hostname))) {
            found.add(Diagnosis.ok(name + " lead to us"));
        } else {
            found.add(Diagnosis.fault(
                    name + " do not name " + hostname + ", so bounces never reach the original senders",
                    "add: " + domain + ". IN MX 10 " + hostname + "."));
        }
        ourAddresses().forEach(address -> found.add(spf(domain, address)));
        return found;
    }

    private Diagnosis spf(String domain, String address) {
        SpfVerdict verdict = new Spf(dns)
                .check(InetAddresses.forString(address), Address.of("postmaster@" + domain), hostname)
                .join();
        String finding =
                "SPF of the SRS domain " + domain + " gives " + verdict.result().word() + " for " + address;
        if (verdict.passed()) {
            return Diagnosis.ok(finding);
        }
        return verdict.inDoubt()
                ? Diagnosis.warning(finding + ": " + verdict.detail(), CHECK_DNS)
                : Diagnosis.fault(
                        finding + ", so a primary may refuse the rewritten senders",
                        "publish: " + domain + ". IN TXT \"v=spf1 a:" + hostname + " -all\"");
    }
}
