package org.jamesdnsbl.core.forward;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.net.InetAddresses;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.dns.Dns;
import org.jamesdnsbl.core.dns.DnsAnswer;
import org.jamesdnsbl.core.dns.RecordType;

/** Finds the names that take a domain's mail (RFC 5321, 5.1). */
final class MailExchangers {
    private static final int MAX_NAMES = 10;

    /**
     * @param ranks the best first; the names in one are of equal preference
     * @param verdict what becomes of the mail if there is no name, or if none of them has an address
     */
    record Found(List<List<Endpoint>> ranks, Result verdict) {
        static Found none(Result verdict) {
            return new Found(List.of(), verdict);
        }
    }

    private final Dns dns;
    private final String ourName;
    private final int port;

    MailExchangers(Dns dns, String ourName, int port) {
        this.dns = dns;
        this.ourName = ourName;
        this.port = port;
    }

    CompletableFuture<Found> find(String domain) {
        if (domain.startsWith("[") && domain.endsWith("]")) {
            String literal = domain.substring(1, domain.length() - 1).replaceFirst("^ipv6:", "");
            return completedFuture(InetAddresses.isInetAddress(literal) ? itself(literal) : noSuchDomain(domain));
        }
        if (domain.isEmpty()) {
            return completedFuture(Found.none(Result.failed("5.1.3", "the address has no domain")));
        }
        return dns.lookup(domain, RecordType.MX).thenApply(answer -> fromAnswer(domain, answer));
    }

    private Found fromAnswer(String domain, DnsAnswer answer) {
        if (answer instanceof DnsAnswer.Found records) {
            return fromRecords(domain, records);
        } else if (answer instanceof DnsAnswer.CouldNotTell doubt) {
            return Found.none(Result.deferred("cannot look up the MX of " + domain + ": " + doubt.why()));
        } else if (domain.equals(ourName)) {
            return Found.none(Result.LOOP);
        }
        return answer instanceof DnsAnswer.Absent absent && absent.nameExists() ? itself(domain) : noSuchDomain(domain);
    }

    /** With no MX, the domain is its own. */
    private Found itself(String domain) {
        return new Found(
                List.of(List.of(new Endpoint(domain, port))),
                Result.failed("5.1.2", domain + " has neither an MX nor an address"));
    }

    /** Names that rank with us or behind us would only hand the mail back. Equals are shuffled, to share the load. */
    private Found fromRecords(String domain, DnsAnswer.Found records) {
        Map<Integer, List<String>> byPreference = new TreeMap<>();
        for (int i = 0; i < records.values().size(); i++) {
            String name = records.values().get(i);
            if (!name.isEmpty() && !name.equals(".")) {
                int preference =
                        i < records.preferences().size() ? records.preferences().get(i) : i;
                byPreference
                        .computeIfAbsent(preference, first -> new ArrayList<>())
                        .add(name);
            }
        }
        if (byPreference.isEmpty()) {
            return Found.none(Result.failed("5.1.10", domain + " takes no mail (null MX)"));
        }
        List<List<Endpoint>> ranks = new ArrayList<>();
        int room = MAX_NAMES;
        for (List<String> equals : byPreference.values()) {
            if (room <= 0 || equals.contains(ourName)) {
                break;
            }
            Collections.shuffle(equals);
            ranks.add(equals.stream()
                    .limit(room)
                    .map(name -> new Endpoint(name, port))
                    .toList());
            room -= equals.size();
        }
        return ranks.isEmpty()
                ? Found.none(Result.LOOP)
                : new Found(ranks, Result.failed("5.4.4", "no mail exchanger of " + domain + " has an address"));
    }

    private static Found noSuchDomain(String domain) {
        return Found.none(Result.failed("5.1.2", "the domain " + domain + " does not exist"));
    }
}
