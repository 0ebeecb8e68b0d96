package org.jamesdnsbl.admin;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.jamesdnsbl.core.decision.DecisionLog;
import org.jamesdnsbl.core.engine.Engine;
import org.jamesdnsbl.core.lists.ListHealth;
import org.jamesdnsbl.core.queue.Backlog;
import spark.Response;

/** The engine's state in Prometheus's text format. No label's values come from mail, so every label set is bounded. */
final class Metrics {
    /** Smaller backlogs are added up under {@code (other)}. All delivery by MX is one destination, {@code mx}. */
    static final int MAX_DESTINATIONS = 500;

    private final StringBuilder text = new StringBuilder();

    private Metrics() {}

    static String serve(Engine engine, Response response) {
        response.type("text/plain; version=0.0.4; charset=utf-8");
        Metrics metrics = new Metrics();
        metrics.decisions(engine.judge().log());
        metrics.lists(engine.informants().lists().health());
        metrics.queue(engine);
        metrics.server(engine);
        return metrics.text.toString();
    }

    private void decisions(DecisionLog log) {
        family("decisions_total", "counter", "Decisions on recipients.");
        log.totals()
                .forEach((kind, count) -> sample(
                        "decisions_total",
                        count,
                        "context",
                        kind.context(),
                        "outcome",
                        kind.outcome(),
                        "reason",
                        kind.reason()));
    }

    private void lists(List<ListHealth> zones) {
        // Zones of different customers may share a name.
        Map<String, List<ListHealth>> lists =
                zones.stream().collect(Collectors.groupingBy(ListHealth::list, TreeMap::new, Collectors.toList()));
        family("list_up", "gauge", "0 if the list did not answer its last probe, refused it, or lists the world.");
        lists.forEach((list, all) ->
                sample("list_up", all.stream().allMatch(zone -> zone.status().isUsable()) ? 1 : 0, "list", list));
        family("list_answers_total", "counter", "Answers of the list, cached ones included.");
        Map<String, ToDoubleFunction<ListHealth>> answers = Map.of(
                "listed",
                ListHealth::listed,
                "not_listed",
                ListHealth::notListed,
                "refused",
                ListHealth::refused,
                "could_not_tell",
                ListHealth::couldNotTell);
        lists.forEach((list, all) -> answers.forEach(
                (answer, count) -> sample("list_answers_total", sum(all, count), "list", list, "answer", answer)));
        family("list_latency_seconds", "summary", "The wait for the list's answers.");
        lists.forEach((list, all) -> {
            sample("list_latency_seconds_sum", sum(all, zone -> zone.waited().toNanos() / 1e9), "list", list);
            sample("list_latency_seconds_count", sum(all, ListHealth::queries), "list", list);
        });
    }

    private void queue(Engine engine) {
        Map<String, List<Backlog>> destinations = new TreeMap<>();
        for (Backlog backlog : engine.forwarder().backlogs()) {
            String name = backlog.destination().startsWith("mx ") ? "mx" : backlog.destination();
            boolean named = destinations.size() < MAX_DESTINATIONS || destinations.containsKey(name);
            destinations
                    .computeIfAbsent(named ? name : "(other)", added -> new ArrayList<>())
                    .add(backlog);
        }
        destinations.putIfAbsent("spool", List.of());
        family("queue_messages", "gauge", "Messages that wait for the destination.");
        destinations.forEach((name, all) -> sample("queue_messages", sum(all, Backlog::messages), "destination", name));
        family("queue_oldest_age_seconds", "gauge", "The age of the oldest message that waits for the destination.");
        Instant now = engine.clock().instant();
        destinations.forEach((name, all) -> sample(
                "queue_oldest_age_seconds",
                all.stream()
                        .mapToLong(backlog ->
                                Duration.between(backlog.oldest(), now).toSeconds())
                        .max()
                        .orElse(0),
                "destination",
                name));
        single(
                "held_messages",
                "gauge",
                "Messages held for the operator.",
                engine.forwarder().heldCount());
    }

    private void server(Engine engine) {
        family("reloads_total", "counter", "Changes of the configuration since start-up.");
        sample("reloads_total", engine.policies().reloads(), "result", "ok");
        sample("reloads_total", engine.policies().failedReloads(), "result", "failed");
        single(
                "configuration_current",
                "gauge",
                "0 while the configuration on disk does not load.",
                engine.policies().lastError().isEmpty() ? 1 : 0);
        single(
                "store_up",
                "gauge",
                "0 while mail cannot be stored.",
                engine.store().fault().isEmpty() ? 1 : 0);
        engine.informants()
                .state()
                .isRedisReachable()
                .ifPresent(up -> single("redis_up", "gauge", "0 while Redis is away.", up ? 1 : 0));
    }

    private static <T> double sum(List<T> items, ToDoubleFunction<T> value) {
        return items.stream().mapToDouble(value).sum();
    }

    private void single(String name, String type, String help, Number value) {
        family(name, type, help);
        sample(name, value);
    }

    private void family(String name, String type, String help) {
        text.append("# HELP dnsbl_")
                .append(name)
                .append(' ')
                .append(help)
                .append("\n# TYPE dnsbl_")
                .append(name)
                .append(' ')
                .append(type)
                .append('\n');
    }

    private void sample(String name, Number value, String... labels) {
        StringJoiner pairs = new StringJoiner(",", "{", "}").setEmptyValue("");
        for (int i = 0; i < labels.length; i += 2) {
            pairs.add(labels[i] + "=\""
                    + labels[i + 1].replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + '"');
        }
        text.append("dnsbl_")
                .append(name)
                .append(pairs)
                .append(' ')
                .append(BigDecimal.valueOf(value.doubleValue())
                        .stripTrailingZeros()
                        .toPlainString())
                .append('\n');
    }
}
