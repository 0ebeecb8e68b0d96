package org.jamesdnsbl.server.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.config.PolicyLoader;
import org.jamesdnsbl.core.content.ContentChecker;
import org.jamesdnsbl.core.content.ContentResult;
import org.jamesdnsbl.core.content.ContentSettings;
import org.jamesdnsbl.core.content.Provenance;
import org.jamesdnsbl.core.context.Context;
import org.jamesdnsbl.core.dns.CachingDns;
import org.jamesdnsbl.core.dns.Dns;
import org.jamesdnsbl.core.dns.NetworkDns;
import org.jamesdnsbl.core.lists.DnsLists;
import org.jamesdnsbl.core.settings.Setting;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jamesdnsbl.core.support.UserException;

/** Judges saved messages by one recipient's content settings, with the server's own checker. */
final class RecipientScanner implements AutoCloseable {
    /** No {@code env_from} names it, so the recipient alone decides the context. */
    private static final Address STRANGER = Address.of("dnsbl-scan@scan.invalid");

    private final Context context;
    private final Provenance provenance;
    private final NetworkDns network;
    private final ContentChecker checker;

    RecipientScanner(Places places, Address recipient) {
        Settings settings = places.settings();
        context = PolicyLoader.load(places.folders())
                .policy()
                .select(STRANGER, recipient)
                .context();
        provenance = new Provenance(null, null, null, null, List.of(recipient), "");
        network = new NetworkDns(settings.get(Setting.DNS_SERVERS), settings.get(Setting.DNS_TIMEOUT));
        Dns dns = new CachingDns(network);
        checker = new ContentChecker(settings, dns, new DnsLists(dns, Clock.systemUTC()));
    }

    /** Throws, or fails with, a {@link UserException} if the file cannot be judged. */
    CompletableFuture<ScannedFile> scan(Path file) {
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw new UserException(file + ": found a pipe or a device, expected a file: with --to it is read twice");
        }
        // The checker keeps only the hosts that it asks about, so the full list takes a reading of its own.
        ScannedFile scanned = ScannedFile.read(file, context.content().orElse(ContentSettings.BUILT_IN));
        try {
            return checker.check(
                            MessageBytes.of(file), context.content().stream().toList(), provenance)
                    .handle((results, fault) -> {
                        if (fault != null) {
                            throw new UserException(file + ": cannot judge: " + Failures.describe(fault), fault);
                        }
                        return scanned.judged(context, results.isEmpty() ? ContentResult.PASSED : results.get(0));
                    });
        } catch (IOException e) {
            throw UserException.cannot("read", file, e);
        }
    }

    @Override
    public void close() {
        checker.close();
        network.close();
    }
}
