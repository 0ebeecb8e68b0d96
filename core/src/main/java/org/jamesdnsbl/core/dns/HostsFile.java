package org.jamesdnsbl.core.dns;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.net.InetAddresses;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringTokenizer;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.Threads;
import org.slf4j.LoggerFactory;

/** A file in the form of hosts(5), looked at again, off the caller's thread, when what we know of it is stale. */
final class HostsFile {
    private static final int MAX_BYTES = 4 << 20;
    private static final Duration MAX_DISK_WAIT = Duration.ofSeconds(1);

    private final Path file;
    private final Duration freshFor;
    private final Executor reader = Threads.pool("hosts", 1, 1);
    private volatile Map<String, List<String>> hosts = Map.of();
    private CompletableFuture<Boolean> reading = completedFuture(true);
    private long nextLook = System.nanoTime();

    /** What tells this version of the file from the next. Touched by the reader only. */
    private List<?> stamp = List.of();

    HostsFile(Path file, Duration freshFor) {
        this.file = file;
        this.freshFor = freshFor;
    }

    /** The addresses as text, in the file's order; empty if it does not name the host. */
    CompletableFuture<List<String>> addresses(String host) {
        CompletableFuture<Boolean> fresh = refresh();
        return (fresh.isDone()
                        ? fresh
                        : fresh.copy().completeOnTimeout(false, MAX_DISK_WAIT.toMillis(), TimeUnit.MILLISECONDS))
                .thenApply(read -> hosts.getOrDefault(host.toLowerCase(Locale.ROOT), List.of()));
    }

    private synchronized CompletableFuture<Boolean> refresh() {
        long now = System.nanoTime();
        if (reading.isDone() && now - nextLook >= 0) {
            nextLook = now + freshFor.toNanos();
            reading = CompletableFuture.supplyAsync(this::read, reader);
        }
        return reading;
    }

    private boolean read() {
        try {
            BasicFileAttributes now = Files.readAttributes(file, BasicFileAttributes.class);
            List<?> found = Arrays.asList(now.fileKey(), now.lastModifiedTime(), now.size());
            if (!found.equals(stamp)) {
                try (InputStream in = Files.newInputStream(file)) {
                    hosts = parse(new String(in.readNBytes(MAX_BYTES), ISO_8859_1));
                }
                stamp = found;
            }
            return true;
        } catch (IOException e) {
            LoggerFactory.getLogger(HostsFile.class).debug("{} is not used: {}", file, Failures.describe(e));
            if (Files.notExists(file)) {
                hosts = Map.of();
                stamp = List.of();
            }
            return false;
        }
    }

    private static Map<String, List<String>> parse(String text) {
        Map<String, List<String>> hosts = new HashMap<>();
        text.toLowerCase(Locale.ROOT).lines().forEach(line -> {
            int comment = line.indexOf('#');
            StringTokenizer fields = new StringTokenizer(comment < 0 ? line : line.substring(0, comment));
            String address = fields.hasMoreTokens() ? fields.nextToken() : "";
            if (!address.contains("%") && InetAddresses.isInetAddress(address)) {
                while (fields.hasMoreTokens()) {
                    hosts.computeIfAbsent(fields.nextToken(), name -> new ArrayList<>(1))
                            .add(address);
                }
            }
        });
        hosts.replaceAll((name, addresses) -> addresses.stream().distinct().toList());
        return hosts;
    }
}
