package org.jamesdnsbl.server.doctor;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.context.Policy;
import org.jamesdnsbl.core.context.Route;
import org.jamesdnsbl.core.dns.Dns;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.smtp.SmtpClient;
import org.jamesdnsbl.core.support.Printable;
import org.jamesdnsbl.core.support.Threads;
import org.jamesdnsbl.core.verify.VerifyRule;

/** For each routed domain: do its MX records name us, and do its primaries take its mail from us? */
final class CustomerExam {
    private static final int AT_ONCE = 8;

    private final Settings settings;
    private final SmtpClient smtp;
    private final RecordExam records;
    private final Map<String, Route> routesByDomain = new TreeMap<>();
    /** By primary and domain. A route for subdomains has no offer, since we know no name that exists under it. */
    private final Map<PrimaryExam, Map<String, Optional<PrimaryExam.Offer>>> offers = new LinkedHashMap<>();

    CustomerExam(Settings settings, Dns dns, SmtpClient smtp) {
        this.settings = settings;
        this.smtp = smtp;
        this.records = new RecordExam(settings.hostname(), dns);
    }

    /** @param wanted the domains to examine; empty for all */
    void run(Policy policy, Set<String> wanted, Consumer<Diagnosis> report) {
        new TreeMap<>(policy.routes()).forEach((key, route) -> {
            String domain = key.substring(key.lastIndexOf('@') + 1);
            if (wanted.isEmpty() || wanted.stream().anyMatch(name -> covers(domain, name))) {
                plan(policy, key, domain, route);
            }
        });
        wanted.stream()
                .filter(name -> routesByDomain.keySet().stream().noneMatch(domain -> covers(domain, name)))
                .forEach(name -> report.accept(Diagnosis.fault(
                        "we take no mail for " + Printable.line(name),
                        "list it in the env_to of a context that has a relay statement")));
        report.accept(records.ourAddress());
        inParallel(
                routesByDomain.keySet().stream().filter(domain -> !domain.startsWith(".")),
                domain -> List.of(records.mailExchangers(domain)),
                report);
        inParallel(
                routesByDomain.values().stream()
                        .flatMap(route -> route.srsDomain().stream())
                        .distinct(),
                records::srsDomain,
                report);
        primaries(report);
    }

    private static boolean covers(String routed, String name) {
        return routed.equals(name) || (routed.startsWith(".") && name.endsWith(routed));
    }

    private void plan(Policy policy, String key, String domain, Route route) {
        routesByDomain.putIfAbsent(domain, route);
        Optional<PrimaryExam.Offer> offer =
                domain.startsWith(".") ? Optional.empty() : Optional.of(offer(policy, key, domain, route));
        Stream.concat(route.primaries().stream(), offer.flatMap(PrimaryExam.Offer::verifier).stream())
                .forEach(host -> offers.computeIfAbsent(
                                new PrimaryExam(settings, smtp, host, route.tls()), unused -> new LinkedHashMap<>())
                        .putIfAbsent(domain, offer));
    }

    private PrimaryExam.Offer offer(Policy policy, String key, String domain, Route route) {
        Address nobody =
                Address.of("dnsbl-doctor-" + UUID.randomUUID().toString().substring(0, 8) + "@" + domain);
        Optional<Endpoint> verifier = policy.verifyRule(
                        policy.select(Address.NULL, nobody).context(), nobody)
                .map(VerifyRule::host)
                .filter(host -> !host.host().equals(settings.hostname()));
        return new PrimaryExam.Offer(
                Address.of(key.contains("@") ? key : "postmaster@" + key),
                nobody,
                verifier,
                route.srsDomain().isPresent());
    }

    /** A host hears of one domain at a time, so that the doctor does not look like a flood. */
    private void primaries(Consumer<Diagnosis> report) {
        inParallel(
                offers.entrySet().stream(),
                primary -> primary.getKey()
                        .unreachable(List.copyOf(primary.getValue().keySet()))
                        .map(List::of)
                        .orElseGet(() -> primary.getValue().values().stream()
                                .flatMap(Optional::stream)
                                .flatMap(offer -> primary.getKey().run(offer).stream())
                                .toList()),
                report);
    }

    private static <T> void inParallel(
            Stream<T> subjects, Function<T, List<Diagnosis>> exam, Consumer<Diagnosis> report) {
        List<T> all = subjects.toList();
        ExecutorService threads = Threads.pool("doctor", AT_ONCE, Math.max(1, all.size()));
        try {
            all.stream()
                    .map(subject -> CompletableFuture.supplyAsync(() -> exam.apply(subject), threads))
                    .toList()
                    .forEach(found -> found.join().forEach(report));
        } finally {
            threads.shutdown();
        }
    }
}
