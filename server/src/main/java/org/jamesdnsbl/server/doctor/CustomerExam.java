package org.jamesdnsbl.server.doctor;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.context.Policy;
import org.jamesdnsbl.core.context.Route;
import org.jamesdnsbl.core.dns.Dns;
import org.jamesdnsbl.core.dns.DnsAnswer;
import org.jamesdnsbl.core.dns.RecordType;
import org.jamesdnsbl.core.settings.Setting;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.smtp.Reply;
import org.jamesdnsbl.core.smtp.SmtpClient;
import org.jamesdnsbl.core.smtp.SmtpConnection;
import org.jamesdnsbl.core.smtp.SmtpException;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.Printable;
import org.jamesdnsbl.core.support.Threads;
import org.jamesdnsbl.core.verify.VerifyRule;

/** For each routed domain or address: do its MX records name us, and do its primaries take its mail from us? */
record CustomerExam(Settings settings, Dns dns, SmtpClient smtp) {
    private static final int AT_ONCE = 8;

    void run(Policy policy, Set<String> domains, Consumer<Diagnosis> report) {
        List<Supplier<List<Diagnosis>>> exams = new ArrayList<>();
        Set<String> seen = new HashSet<>();
        for (Map.Entry<String, Route> route : policy.routes().entrySet()) {
            Address known = Address.of(route.getKey().contains("@") ? route.getKey() : "postmaster@" + route.getKey());
            if (!domains.isEmpty() && !domains.contains(known.domain())) {
                continue;
            }
            if (seen.add(known.domain())) {
                exams.add(() -> List.of(mailExchangers(known.domain())));
            }
            Address nobody =
                    Address.of("dnsbl-doctor-" + UUID.randomUUID().toString().substring(0, 8) + "@" + known.domain());
            Optional<Endpoint> verifier = policy.verifyRule(
                            policy.select(Address.NULL, nobody).context(), nobody)
                    .map(VerifyRule::host)
                    .filter(host -> !host.host().equals(settings.hostname()));
            Stream.concat(route.getValue().primaries().stream(), verifier.stream())
                    .distinct()
                    .filter(host -> seen.add(known.domain() + " " + host))
                    .forEach(host -> exams.add(() -> primary(host, known, nobody, verifier)));
        }
        domains.stream()
                .filter(domain -> !seen.contains(domain))
                .forEach(domain -> report.accept(Diagnosis.fault(
                        "we take no mail for " + Printable.line(domain),
                        "list it in the env_to of a context that has a relay statement")));
        ExecutorService threads = Threads.pool("doctor", AT_ONCE, Math.max(1, exams.size()));
        exams.stream()
                .map(exam -> CompletableFuture.supplyAsync(exam, threads))
                .toList()
                .forEach(exam -> exam.join().forEach(report));
        threads.shutdown();
    }

    private Diagnosis mailExchangers(String domain) {
        DnsAnswer answer = dns.lookup(domain, RecordType.MX).join();
        if (answer instanceof DnsAnswer.CouldNotTell doubt) {
            return Diagnosis.warning(
                    "the MX records of " + domain + " could not be read: " + doubt.why(),
                    "check dns.servers, and the domain's name servers");
        } else if (!answer.values().contains(settings.hostname())) {
            return Diagnosis.warning(
                    "the MX records of " + domain + " do not name " + settings.hostname()
                            + ", so no sender will try us",
                    "add, with a higher number than the primary's: " + domain + ". IN MX 20 " + settings.hostname()
                            + ".");
        }
        return Diagnosis.ok("the MX records of " + domain + " name us");
    }

    private List<Diagnosis> primary(Endpoint host, Address known, Address nobody, Optional<Endpoint> verifier) {
        String name = "the primary " + host + " of " + known.domain();
        Duration timeout = settings.get(Setting.VERIFY_TIMEOUT);
        try {
            SmtpConnection connection = smtp.connect(host, timeout).join();
            try {
                Reply mail = connection.command("MAIL FROM:<>", timeout).join();
                if (!mail.isPositive()) {
                    return List.of(refuses(name, mail));
                }
                Reply toKnown = connection
                        .command("RCPT TO:<" + known.text() + ">", timeout)
                        .join();
                if (!toKnown.isPositive() && !isUnknownUser(toKnown)) {
                    return List.of(refuses(name, toKnown));
                }
                boolean takesAll = connection
                        .command("RCPT TO:<" + nobody.text() + ">", timeout)
                        .join()
                        .isPositive();
                return recipients(name, takesAll, host, verifier);
            } finally {
                connection.quit();
            }
        } catch (CompletionException e) {
            Optional<Reply> reply =
                    Failures.unwrap(e) instanceof SmtpException refusal ? refusal.reply() : Optional.empty();
            return List.of(reply.map(said -> refuses(name, said))
                    .orElseGet(() -> Diagnosis.fault(
                            name + " is unreachable, so its mail waits: " + Failures.describe(e),
                            "check the host and port in dnsbl.conf, and any firewall on the way")));
        }
    }

    private static boolean isUnknownUser(Reply reply) {
        String status = reply.enhancedCode();
        return status == null
                ? reply.code() == 550 && !reply.text().toLowerCase(Locale.ROOT).contains("relay")
                : status.startsWith("5.1.") || status.startsWith("5.2.");
    }

    private Diagnosis refuses(String name, Reply reply) {
        String remedy = "have it accept this domain, and exempt " + settings.hostname()
                + " from its SPF checks, lists and greylisting";
        String finding = name + " refuses us: " + Printable.line(reply.toString());
        return reply.isTransient() && reply.code() != 421
                ? Diagnosis.warning(finding, remedy)
                : Diagnosis.fault(finding, remedy);
    }

    private static List<Diagnosis> recipients(
            String name, boolean takesAll, Endpoint host, Optional<Endpoint> verifier) {
        Diagnosis reachable = Diagnosis.ok(name + " takes its mail from us");
        if (takesAll && verifier.orElse(host).equals(host)) {
            return List.of(
                    reachable,
                    Diagnosis.warning(
                            name + " accepts every address, so we cannot refuse unknown users",
                            "unless the domain has a catch-all, have the primary refuse unknown users at RCPT, also from hosts that it trusts"));
        } else if (!takesAll && verifier.isEmpty()) {
            return List.of(
                    reachable,
                    Diagnosis.warning(
                            name
                                    + " refuses unknown users, but we do not ask it, so their mail will be held or bounced",
                            "add \"verify " + host + ";\" to the domain's context"));
        }
        return List.of(reachable);
    }
}
