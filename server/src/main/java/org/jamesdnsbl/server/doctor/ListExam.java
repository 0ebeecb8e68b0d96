package org.jamesdnsbl.server.doctor;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.context.Policy;
import org.jamesdnsbl.core.lists.DnsLists;
import org.jamesdnsbl.core.lists.ListHealth;

/** Probes each list as the server does. */
final class ListExam {
    private static final String OWN_RESOLVER =
            "run a resolver of your own (such as unbound) and name it in dns.servers, or get an access key from the list";
    private static final Set<String> PUBLIC_RESOLVERS = Set.of(
            "8.8.8.8",
            "8.8.4.4",
            "1.1.1.1",
            "1.0.0.1",
            "9.9.9.9",
            "149.112.112.112",
            "208.67.222.222",
            "208.67.220.220");

    private ListExam() {}

    static List<Diagnosis> run(DnsLists lists, Policy policy, List<InetSocketAddress> resolvers) {
        List<Diagnosis> found = new ArrayList<>();
        for (InetSocketAddress resolver : resolvers) {
            if (!policy.zones().isEmpty() && PUBLIC_RESOLVERS.contains(resolver.getHostString())) {
                found.add(Diagnosis.warning(
                        resolver.getHostString() + " is a public resolver, and the large lists refuse those",
                        OWN_RESOLVER));
            }
        }
        lists.probe(policy.zones()).values().stream()
                .map(CompletableFuture::join)
                .sorted(Comparator.comparing(ListHealth::list))
                .map(ListExam::diagnose)
                .forEach(found::add);
        return found;
    }

    private static Diagnosis diagnose(ListHealth health) {
        String finding = "the list " + health.list() + " " + health.status().words();
        return switch (health.status()) {
            case OK, NOT_PROBED -> Diagnosis.ok(finding);
            case NO_TEST_ENTRY ->
                Diagnosis.warning(
                        finding + ": it may be dead, misspelt, or hidden by the resolver",
                        "check the zone's name on the list's own site");
            case REFUSES_US ->
                Diagnosis.fault(
                        finding
                                + ", so it stops no spam: it answers with an error code, as lists do to public and busy resolvers",
                        OWN_RESOLVER);
            case NO_ANSWER ->
                Diagnosis.fault(
                        finding + ", and every client may wait for it: the list is dead, or the resolver is",
                        "check dns.servers; if other lists answer, remove this one");
            case LISTS_THE_WORLD ->
                Diagnosis.fault(finding + ", as closed lists do, and so is switched off", "remove it from dnsbl.conf");
        };
    }
}
