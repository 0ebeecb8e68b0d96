package org.jamesdnsbl.core.dns;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.net.InetAddresses;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jamesdnsbl.core.support.Failures;
import org.slf4j.LoggerFactory;

/** Finds the addresses of a host that we connect to. */
public final class Hosts {
    private static final Path HOSTS_FILE = Path.of("/etc/hosts");

    /** Read once, so that no look-up waits for the disk. */
    private static final Map<String, List<InetAddress>> LOCAL = readHostsFile();

    private Hosts() {}

    /** A literal, then the hosts file, then A and AAAA records. Empty if there is none, or DNS could not tell. */
    public static CompletableFuture<List<InetAddress>> addresses(Dns dns, String host) {
        if (InetAddresses.isInetAddress(host)) {
            return completedFuture(List.of(InetAddresses.forString(host)));
        }
        List<InetAddress> local = LOCAL.get(host);
        if (local != null) {
            return completedFuture(List.copyOf(local));
        }
        return dns.lookup(host, RecordType.A)
                .thenCombine(
                        dns.lookup(host, RecordType.AAAA),
                        (v4, v6) -> Stream.concat(v4.values().stream(), v6.values().stream())
                                .map(InetAddresses::forString)
                                .toList());
    }

    private static Map<String, List<InetAddress>> readHostsFile() {
        Map<String, List<InetAddress>> hosts = new HashMap<>();
        try {
            for (String line : Files.readAllLines(HOSTS_FILE, ISO_8859_1)) {
                String[] fields = line.replaceFirst("#.*", "")
                        .strip()
                        .toLowerCase(Locale.ROOT)
                        .split("\\s+");
                for (int i = 1;
                        i < fields.length && !fields[0].contains("%") && InetAddresses.isInetAddress(fields[0]);
                        i++) {
                    hosts.computeIfAbsent(fields[i], name -> new ArrayList<>()).add(InetAddresses.forString(fields[0]));
                }
            }
        } catch (IOException e) {
            LoggerFactory.getLogger(Hosts.class).debug("{} is not used: {}", HOSTS_FILE, Failures.describe(e));
        }
        hosts.putIfAbsent("localhost", List.of(InetAddress.getLoopbackAddress()));
        return hosts;
    }
}
