package org.jamesdnsbl.core.dmarc;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.net.InetAddress;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BinaryOperator;
import org.jamesdnsbl.core.dkim.DkimReport;
import org.jamesdnsbl.core.dmarc.DmarcVerdict.Result;
import org.jamesdnsbl.core.dns.Dns;
import org.jamesdnsbl.core.dns.DnsPurpose;
import org.jamesdnsbl.core.spf.SpfVerdict;
import org.jspecify.annotations.Nullable;

/** Judges messages by their authors' policies. Thread-safe. */
public final class Dmarc {
    private static final BinaryOperator<DmarcVerdict> WORSE =
            BinaryOperator.maxBy(Comparator.comparing(DmarcVerdict::refuses)
                    .thenComparing(DmarcVerdict::defers)
                    .thenComparing(DmarcVerdict::result)
                    .thenComparing(DmarcVerdict::policy));

    private final Dns dns;

    public Dmarc(Dns dns) {
        this.dns = dns;
    }

    /**
     * Of several authors the one that fares worst counts, so that a second address is no way round a policy. Never
     * blocks, and the future never fails.
     *
     * @param client who sent the message, and whose share of DNS the look-ups count against
     */
    public CompletableFuture<DmarcVerdict> check(DkimReport dkim, SpfVerdict spf, @Nullable InetAddress client) {
        List<String> authors = Authors.domainsIn(dkim.fromFields());
        if (authors.isEmpty()) {
            return unusable("From names no domain");
        }
        Dns share = dns.share(DnsPurpose.SENDER, client);
        CompletableFuture<DmarcVerdict> worst = new AuthorCheck(share, authors.get(0), spf, dkim).run();
        for (int i = 1; i < authors.size(); i++) {
            worst = worst.thenCombine(
                    i + 1 < Authors.MAX_DOMAINS
                            ? new AuthorCheck(share, authors.get(i), spf, dkim).run()
                            : unusable("From names too many domains"),
                    WORSE);
        }
        return worst;
    }

    private static CompletableFuture<DmarcVerdict> unusable(String why) {
        return completedFuture(new DmarcVerdict(Result.PERMERROR, "", DmarcPolicy.NONE, why));
    }
}
