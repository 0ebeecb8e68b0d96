package org.jamesdnsbl.admin;

import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import io.prometheus.metrics.model.snapshots.SummarySnapshot;
import io.prometheus.metrics.model.snapshots.SummarySnapshot.SummaryDataPointSnapshot;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.engine.Engine;
import org.jamesdnsbl.core.lists.ListHealth;
import org.jamesdnsbl.core.queue.Backlog;
import org.jamesdnsbl.core.queue.QueueAdmin;
import org.jamesdnsbl.core.queue.Usage;
import org.jamesdnsbl.core.support.MessageBytes;

/** The engine's counts as snapshots for Prometheus's client. No label's values come from mail, and each has a bound. */
final class Metrics {
    /** Further lists, destinations or customers are added up under {@link #OTHER}. */
    static final int MAX_LABEL_VALUES = 500;

    static final String OTHER = "(other)";

    private final MetricSnapshots.Builder families = MetricSnapshots.builder();
    private final Engine engine;
    private final long now;

    private Metrics(Engine engine) {
        this.engine = engine;
        this.now = engine.clock().millis();
    }

    static WebReply reply(Engine engine) {
        Metrics metrics = new Metrics(engine);
        metrics.decisions();
        metrics.lists();
        try (QueueAdmin queue = engine.store().admin()) {
            metrics.destinations(queue);
            metrics.customers(queue);
        }
        metrics.server();
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        try {
            PrometheusTextFormatWriter.create().write(text, metrics.families.build());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return WebReply.of(200, PrometheusTextFormatWriter.CONTENT_TYPE, MessageBytes.of(text.toByteArray()));
    }

    private void decisions() {
        Map<Labels, Number> counts = new HashMap<>();
        engine.judge()
                .log()
                .totals()
                .forEach((kind, count) -> counts.put(
                        Labels.of("context", kind.context(), "outcome", kind.outcome(), "reason", kind.reason()),
                        count));
        counter("decisions", "Decisions on recipients.", counts);
    }

    private void lists() {
        // Zones of different customers may share a name.
        Map<Labels, List<ListHealth>> lists =
                group("list", engine.informants().lists().health().stream(), ListHealth::list);
        gauge(
                "list_up",
                "0 if the list did not answer its last probe, refused it, or lists the world.",
                each(lists, all -> all.stream().allMatch(zone -> zone.status().isUsable()) ? 1 : 0));
        Map<String, ToDoubleFunction<ListHealth>> answers = Map.of(
                "listed",
                ListHealth::listed,
                "not_listed",
                ListHealth::notListed,
                "refused",
                ListHealth::refused,
                "could_not_tell",
                ListHealth::couldNotTell);
        Map<Labels, Number> counts = new HashMap<>();
        SummarySnapshot.Builder latency =
                SummarySnapshot.builder().name("dnsbl_list_latency_seconds").help("The wait for the list's answers.");
        lists.forEach((labels, all) -> {
            answers.forEach((answer, count) -> counts.put(labels.add("answer", answer), sum(all, count)));
            latency.dataPoint(SummaryDataPointSnapshot.builder()
                    .labels(labels)
                    .count((long) sum(all, ListHealth::queries))
                    .sum(sum(all, zone -> zone.waited().toNanos() / 1e9))
                    .build());
        });
        counter("list_answers", "Answers of the list, cached ones included.", counts);
        families.metricSnapshot(latency.build());
    }

    private void destinations(QueueAdmin queue) {
        Map<Labels, List<Backlog>> destinations = group(
                "destination",
                queue.backlogs().stream(),
                backlog -> backlog.destination().startsWith("mx ") ? "mx" : backlog.destination());
        destinations.putIfAbsent(Labels.of("destination", "spool"), List.of());
        gauge(
                "queue_messages",
                "Messages that wait for the destination.",
                each(destinations, all -> sum(all, Backlog::messages)));
        gauge(
                "queue_oldest_age_seconds",
                "The age of the oldest message that waits for the destination.",
                each(
                        destinations,
                        all -> age(all.stream().map(backlog -> backlog.oldest().toEpochMilli()))));
        gauge("held_messages", "Messages held for the operator.", Map.of(Labels.EMPTY, queue.heldCount()));
    }

    private void customers(QueueAdmin queue) {
        Map<Customer, Long> since = queue.waitingSince();
        Map<Labels, List<Map.Entry<Customer, Usage>>> customers = group(
                "customer",
                queue.usage().entrySet().stream()
                        .sorted(Comparator.comparingLong(
                                each -> -each.getValue().bytes())),
                each -> each.getKey().isNone() ? "(none)" : each.getKey().name());
        gauge(
                "customer_waiting_messages",
                "The customer's waiting messages.",
                each(customers, all -> sum(all, each -> each.getValue().waiting())));
        gauge(
                "customer_held_messages",
                "The customer's held messages.",
                each(customers, all -> sum(all, each -> each.getValue().held())));
        gauge(
                "customer_stored_bytes",
                "The size of the customer's waiting and held mail.",
                each(customers, all -> sum(all, each -> each.getValue().bytes())));
        gauge(
                "customer_oldest_age_seconds",
                "The age of the customer's oldest waiting message.",
                each(customers, all -> age(all.stream().map(each -> since.getOrDefault(each.getKey(), now)))));
    }

    private void server() {
        counter(
                "reloads",
                "Changes of the configuration since start-up.",
                Map.of(
                        Labels.of("result", "ok"),
                        engine.policies().reloads(),
                        Labels.of("result", "failed"),
                        engine.policies().failedReloads()));
        flag(
                "configuration_current",
                "0 while the configuration on disk does not load.",
                engine.policies().lastError().isEmpty());
        gauge(
                "configuration_problems",
                "Routes that two customers claim, and included files that are left out.",
                Map.of(Labels.EMPTY, engine.policies().problems().size()));
        flag(
                "store_up",
                "0 while mail cannot be stored.",
                engine.store().fault().isEmpty());
        engine.informants().state().isRedisReachable().ifPresent(up -> flag("redis_up", "0 while Redis is away.", up));
        if (engine.history().isOn()) {
            flag(
                    "history_up",
                    "0 while the history cannot be written.",
                    engine.history().fault().isEmpty());
            counter(
                    "history_dropped_events",
                    "Events that the history lost to a slow or failing disk.",
                    Map.of(Labels.EMPTY, engine.history().dropped()));
        }
    }

    /** @param items those that most deserve their own name first */
    static <T> Map<Labels, List<T>> group(String label, Stream<T> items, Function<T, String> name) {
        Map<Labels, List<T>> groups = new HashMap<>();
        items.forEachOrdered(item -> {
            Labels own = Labels.of(label, name.apply(item));
            boolean named = groups.size() < MAX_LABEL_VALUES || groups.containsKey(own);
            groups.computeIfAbsent(named ? own : Labels.of(label, OTHER), added -> new ArrayList<>())
                    .add(item);
        });
        return groups;
    }

    private static <T> Map<Labels, Number> each(Map<Labels, List<T>> groups, ToDoubleFunction<List<T>> value) {
        Map<Labels, Number> values = new HashMap<>();
        groups.forEach((labels, items) -> values.put(labels, value.applyAsDouble(items)));
        return values;
    }

    private static <T> double sum(List<T> items, ToDoubleFunction<T> value) {
        return items.stream().mapToDouble(value).sum();
    }

    private double age(Stream<Long> arrivals) {
        return Math.floor(Math.max(0, now - arrivals.min(Long::compare).orElse(now)) / 1000.0);
    }

    private void flag(String name, String help, boolean value) {
        gauge(name, help, Map.of(Labels.EMPTY, value ? 1 : 0));
    }

    private void gauge(String name, String help, Map<Labels, Number> values) {
        GaugeSnapshot.Builder family =
                GaugeSnapshot.builder().name("dnsbl_" + name).help(help);
        values.forEach((labels, value) -> family.dataPoint(GaugeDataPointSnapshot.builder()
                .labels(labels)
                .value(value.doubleValue())
                .build()));
        families.metricSnapshot(family.build());
    }

    /** The client adds {@code _total} to the name. */
    private void counter(String name, String help, Map<Labels, Number> values) {
        CounterSnapshot.Builder family =
                CounterSnapshot.builder().name("dnsbl_" + name).help(help);
        values.forEach((labels, value) -> family.dataPoint(CounterDataPointSnapshot.builder()
                .labels(labels)
                .value(value.doubleValue())
                .build()));
        families.metricSnapshot(family.build());
    }
}
