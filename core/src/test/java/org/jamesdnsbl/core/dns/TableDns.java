package org.jamesdnsbl.core.dns;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;

/** Answers at once from a table, for tests that need thousands of zones. */
public final class TableDns implements Dns {
    private static final Duration TTL = Duration.ofMinutes(5);

    private final Map<String, Map<RecordType, List<String>>> records = new HashMap<>();
    private final Set<String> failing = new HashSet<>();
    private final Set<String> silent = new HashSet<>();
    private final List<String> asked = new CopyOnWriteArrayList<>();

    public TableDns add(String name, RecordType type, String... values) {
        records.computeIfAbsent(name, added -> new HashMap<>()).put(type, List.of(values));
        return this;
    }

    public TableDns txt(String name, String... values) {
        return add(name, RecordType.TXT, values);
    }

    /** SERVFAIL for each type that the name has no record of. */
    public TableDns fail(String name) {
        failing.add(name);
        return this;
    }

    public TableDns drop(String name) {
        silent.add(name);
        return this;
    }

    /** Each query so far, as {@code TXT example.org}. */
    public List<String> asked() {
        return asked;
    }

    @Override
    public CompletableFuture<DnsAnswer> lookup(String name, RecordType type) {
        asked.add(type + " " + name);
        List<String> values = records.getOrDefault(name, Map.of()).getOrDefault(type, List.of());
        if (silent.contains(name)) {
            return new CompletableFuture<>();
        } else if (!values.isEmpty()) {
            return CompletableFuture.completedFuture(new DnsAnswer.Found(values, TTL));
        }
        return CompletableFuture.completedFuture(
                failing.contains(name)
                        ? new DnsAnswer.CouldNotTell("the resolver answered SERVFAIL")
                        : new DnsAnswer.Absent(records.containsKey(name), TTL));
    }
}
