package org.jamesdnsbl.core.forward;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.net.InetAddresses;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.dns.Dns;
import org.jamesdnsbl.core.dns.DnsAnswer;
import org.jamesdnsbl.core.dns.RecordType;
import org.jamesdnsbl.core.smtp.SmtpConnection;

/** Finds the hosts that take a domain's mail (RFC 5321, 5.1). */
final class MailExchangers {
    private static final int MAX_HOSTS = 5;
    static final Result LOOP = Result.held("the mail exchanger is this server, so the mail would come back to us");

    /** Hosts to try in order, or, if there are none, what becomes of the mail. */
    record Found(List<Endpoint> hosts, Optional<Result> verdict) {
        static Found none(Result verdict) {
            return new Found(List.of(), Optional.of(verdict));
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
            return completedFuture(
                    InetAddresses.isInetAddress(literal) ? hosts(List.of(literal)) : noSuchDomain(domain));
        }
        if (domain.isEmpty()) {
            return completedFuture(Found.none(Result.failed("5.1.3", "the address has no domain")));
        }
        if (domain.equals(ourName)) {
            return dns.lookup(domain, RecordType.MX)
                    .thenCompose(answer -> answer instanceof DnsAnswer.Absent
                            ? completedFuture(Found.none(LOOP))
                            : fromAnswer(domain, answer));
        }
        return dns.lookup(domain, RecordType.MX).thenCompose(answer -> fromAnswer(domain, answer));
    }

    private CompletableFuture<Found> fromAnswer(String domain, DnsAnswer answer) {
        if (answer instanceof DnsAnswer.CouldNotTell doubt) {
            return completedFuture(
                    Found.none(Result.deferred("cannot look up the MX of " + domain + ": " + doubt.why())));
        }
        if (answer instanceof DnsAnswer.Absent absent) {
            return absent.nameExists() ? implicit(domain) : completedFuture(noSuchDomain(domain));
        }
        List<String> names = answer.values().stream()
                .filter(name -> !name.isEmpty() && !name.equals("."))
                .toList();
        return completedFuture(
                names.isEmpty()
                        ? Found.none(Result.failed("5.1.10", domain + " takes no mail (null MX)"))
                        : hosts(names));
    }

    /** With no MX, the domain itself is the host, if it has an address. */
    private CompletableFuture<Found> implicit(String domain) {
        return dns.lookup(domain, RecordType.A)
                .thenCombine(
                        dns.lookup(domain, RecordType.AAAA),
                        (v4, v6) -> v4 instanceof DnsAnswer.Absent && v6 instanceof DnsAnswer.Absent
                                ? Found.none(Result.failed("5.1.2", domain + " has neither an MX nor an address"))
                                : hosts(List.of(domain)));
    }

    /** Hosts that rank behind us would only hand the mail back. */
    private Found hosts(List<String> names) {
        List<Endpoint> better = names.stream()
                .takeWhile(name -> !name.equals(ourName))
                .limit(MAX_HOSTS)
                .map(name -> new Endpoint(name, port))
                .toList();
        return better.isEmpty() ? Found.none(LOOP) : new Found(better, Optional.empty());
    }

    private static Found noSuchDomain(String domain) {
        return Found.none(Result.failed("5.1.2", "the domain " + domain + " does not exist"));
    }

    /** Catches an MX that is this server under another name. */
    boolean isUs(SmtpConnection connection) {
        return connection.greetingName().equals(ourName);
    }
}
