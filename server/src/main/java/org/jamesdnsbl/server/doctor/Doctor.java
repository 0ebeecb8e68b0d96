package org.jamesdnsbl.server.doctor;

import java.time.Clock;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.config.LoadedPolicy;
import org.jamesdnsbl.core.content.ContentSettings;
import org.jamesdnsbl.core.content.spamd.Rspamd;
import org.jamesdnsbl.core.content.spamd.Spamd;
import org.jamesdnsbl.core.context.Context;
import org.jamesdnsbl.core.context.Policy;
import org.jamesdnsbl.core.dns.CachingDns;
import org.jamesdnsbl.core.dns.Dns;
import org.jamesdnsbl.core.dns.NetworkDns;
import org.jamesdnsbl.core.lists.DnsLists;
import org.jamesdnsbl.core.settings.Folders;
import org.jamesdnsbl.core.settings.Setting;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.smtp.SmtpClient;
import org.jamesdnsbl.core.store.Redis;
import org.jamesdnsbl.core.support.Failures;

/** Runs every examination, and reports each diagnosis as it comes. */
public record Doctor(Folders folders, Settings settings, Clock clock) {
    /** @param domains the customers to examine; empty for all */
    public void examine(LoadedPolicy loaded, Set<String> domains, Consumer<Diagnosis> report) {
        Policy policy = loaded.policy();
        report.accept(Diagnosis.ok("the configuration loads"));
        loaded.errors().forEach(error -> report.accept(Diagnosis.fault(error, "mend that file")));
        loaded.warnings()
                .forEach(warning -> report.accept(Diagnosis.warning(warning, "change the file at that place")));
        new FileExam(folders, settings, clock).run(policy).forEach(report);
        new ListenerExam(folders, settings).run().forEach(report);
        try (NetworkDns network =
                new NetworkDns(settings.get(Setting.DNS_SERVERS), settings.get(Setting.DNS_TIMEOUT))) {
            Dns dns = new CachingDns(network);
            ListExam.run(new DnsLists(dns, clock), policy, network.servers()).forEach(report);
            try (SmtpClient smtp = new SmtpClient(settings.hostname(), dns)) {
                new CustomerExam(settings, dns, smtp).run(policy, domains, report);
            }
            if (uses(policy.topLevel(), content -> content.spamLimit() != null)) {
                try (Spamd spamd = new Spamd(settings, dns)) {
                    report.accept(scorer("spamd", Setting.SPAMD_ADDRESS, spamd.ping()));
                }
            }
            if (uses(policy.topLevel(), content -> content.rspamdLimit() != null)) {
                try (Rspamd rspamd = new Rspamd(settings, dns)) {
                    report.accept(scorer("Rspamd", Setting.RSPAMD_ADDRESS, rspamd.ping()));
                }
            }
        }
        settings.get(Setting.STATE_REDIS)
                .ifPresent(url -> report.accept(Redis.problem(url)
                        .map(problem -> Diagnosis.fault(
                                "Redis cannot be used, so each node counts and learns alone: " + problem,
                                "start Redis, or correct state.redis"))
                        .orElse(Diagnosis.ok("Redis answers"))));
    }

    private static boolean uses(List<Context> contexts, Predicate<ContentSettings> scorer) {
        return contexts.stream()
                .anyMatch(context -> context.content().filter(scorer).isPresent() || uses(context.children(), scorer));
    }

    private Diagnosis scorer(String name, Setting<Endpoint> address, CompletableFuture<?> ping) {
        String where = name + " at " + settings.get(address);
        try {
            ping.join();
            return Diagnosis.ok(where + " answers");
        } catch (CompletionException e) {
            return Diagnosis.fault(
                    where + " does not answer, so mail passes unscored: " + Failures.describe(e),
                    "start " + name + ", or correct " + address.key());
        }
    }
}
