package org.jamesdnsbl.core.decision;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.content.ContentChecker;
import org.jamesdnsbl.core.content.ContentResult;
import org.jamesdnsbl.core.content.ContentSettings;
import org.jamesdnsbl.core.content.Provenance;
import org.jamesdnsbl.core.dns.ClientName;
import org.jamesdnsbl.core.dns.Dns;
import org.jamesdnsbl.core.support.MessageBytes;

/** Judges one message for all its recipients, each by its own context, in one pass. */
record ContentCheck(ContentChecker checker, Dns dns) {
    private static final Finding OFF = Finding.of(Step.CONTENT, Reason.SKIPPED, "content is off");

    CompletableFuture<Void> run(List<Assessment> assessments, MessageBytes message) {
        // Inherited settings are one instance, and comparing their long lists would cost more than it saves.
        IdentityHashMap<ContentSettings, List<Assessment>> groups = new IdentityHashMap<>(4);
        for (Assessment assessment : assessments) {
            assessment
                    .context()
                    .content()
                    .ifPresentOrElse(
                            settings -> groups.computeIfAbsent(settings, added -> new ArrayList<>())
                                    .add(assessment),
                            () -> assessment.add(OFF));
        }
        if (groups.isEmpty()) {
            return completedFuture(null);
        }
        List<ContentSettings> settings = List.copyOf(groups.keySet());
        List<Assessment> scanned = assessments.stream()
                .filter(assessment -> assessment.context().content().isPresent())
                .toList();
        return provenance(scanned, settings)
                .thenCompose(known -> checker.check(message, settings, known))
                .thenAccept(results -> {
                    for (int i = 0; i < settings.size(); i++) {
                        Finding finding = finding(results.get(i));
                        requireNonNull(groups.get(settings.get(i)))
                                .forEach(assessment ->
                                        assessment.add(Doubt.temper(assessment, finding.under(assessment.context()))));
                    }
                });
    }

    private CompletableFuture<Provenance> provenance(List<Assessment> scanned, List<ContentSettings> settings) {
        Envelope envelope = scanned.get(0).envelope();
        InetAddress client = envelope.client();
        // spamd reads the name in our Received; only Rspamd has to be told.
        CompletableFuture<ClientName> name =
                client != null && settings.stream().anyMatch(each -> each.rspamdLimit() != null)
                        ? ClientName.lookUp(dns, client)
                        : completedFuture(new ClientName(null, ClientName.Confirmation.COULD_NOT_TELL));
        return name.thenApply(found -> new Provenance(
                client,
                found.confirmation() == ClientName.Confirmation.YES ? found.name() : null,
                envelope.helo().isEmpty() ? null : envelope.helo(),
                envelope.sender(),
                scanned.stream().map(Assessment::recipient).toList(),
                scanned.get(0).customer().name()));
    }

    private static Finding finding(ContentResult result) {
        ContentResult.Refusal refusal = result.refusal();
        if (refusal == null) {
            return Finding.of(Step.CONTENT, Reason.OK, "the content passes");
        }
        Reason reason =
                switch (refusal.kind()) {
                    case FILTER -> Reason.FILTER;
                    case URIBL -> Reason.URIBL;
                    case HTML_LIMIT -> Reason.HTML_LIMIT;
                    case HOST_LIMIT -> Reason.HOST_LIMIT;
                    case SPAMASSASSIN -> Reason.SPAMASSASSIN;
                    case SCAN_LIMIT -> Reason.SCAN_LIMIT;
                    case RSPAMD -> Reason.RSPAMD;
                };
        return Finding.of(Step.CONTENT, reason, refusal.message(), refusal.position())
                .withHits(Optional.ofNullable(refusal.list()).stream().toList(), List.of());
    }
}
