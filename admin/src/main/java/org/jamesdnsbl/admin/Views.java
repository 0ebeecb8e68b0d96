package org.jamesdnsbl.admin;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.jamesdnsbl.core.context.Context;
import org.jamesdnsbl.core.decision.Assessment;
import org.jamesdnsbl.core.decision.Decision;
import org.jamesdnsbl.core.decision.Explanation;
import org.jamesdnsbl.core.decision.Question;
import org.jamesdnsbl.core.engine.Engine;
import org.jamesdnsbl.core.queue.Usage;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.UserException;
import org.jspecify.annotations.Nullable;

/** The engine's state in the shape of our JSON. */
record Views(Engine engine) {
    static final int MAX_CONTEXTS = 2000;
    static final int MAX_RECIPIENT_KEYS = 20;

    Map<String, Object> status() {
        Health health = Health.of(engine);
        return object(
                "hostname",
                engine.settings().hostname(),
                "health",
                health.word(),
                "faults",
                health.faults(),
                "reloads",
                engine.policies().reloads(),
                "held",
                engine.forwarder().heldCount(),
                "waiting",
                engine.store().usage().values().stream()
                        .mapToLong(Usage::waiting)
                        .sum(),
                "customers",
                engine.policy().customers().size());
    }

    /** Newest first: those that hold every word of the query in some field. */
    List<Map<String, Object>> decisions(String query, int limit) {
        List<String> words = List.of(query.toLowerCase(Locale.ROOT).split("\\s+"));
        return engine.judge().log().recent().stream()
                .map(Decision::toJson)
                .filter(decision -> {
                    String text = decision.values().toString().toLowerCase(Locale.ROOT);
                    return words.stream().allMatch(text::contains);
                })
                .limit(limit)
                .toList();
    }

    List<Map<String, Object>> outcomes() {
        return engine.judge().log().history().entrySet().stream()
                .map(minute -> object("minute", minute.getKey(), "counts", minute.getValue()))
                .toList();
    }

    List<Map<String, Object>> contexts() {
        return contexts(engine.policy().topLevel(), new AtomicInteger(MAX_CONTEXTS));
    }

    private List<Map<String, Object>> contexts(List<Context> contexts, AtomicInteger room) {
        List<Map<String, Object>> shown = new ArrayList<>();
        for (Context context : contexts) {
            if (room.getAndDecrement() <= 0) {
                break;
            }
            shown.add(object(
                    "name",
                    context.name(),
                    "place",
                    context.position().fileAndLine(),
                    "recipients",
                    context.recipients().stream()
                            .limit(MAX_RECIPIENT_KEYS)
                            .sorted()
                            .toList(),
                    "recipient_count",
                    context.recipients().size(),
                    "lists",
                    context.lists().stream().map(entry -> entry.zone().label()).toList(),
                    "content",
                    context.content().isPresent(),
                    "observe",
                    context.observes(),
                    "child_count",
                    context.children().size(),
                    "children",
                    contexts(context.children(), room)));
        }
        return shown;
    }

    List<Map<String, Object>> lists() {
        return engine.informants().lists().health().stream()
                .map(list -> object(
                        "list",
                        list.list(),
                        "status",
                        list.status().name().toLowerCase(Locale.ROOT),
                        "queries",
                        list.queries(),
                        "listed",
                        list.listed(),
                        "refused",
                        list.refused(),
                        "could_not_tell",
                        list.couldNotTell(),
                        "mean_ms",
                        list.waited().toMillis() / Math.max(1, list.queries())))
                .toList();
    }

    List<Map<String, Object>> backlogs(int limit) {
        return engine.forwarder().backlogs().stream()
                .limit(limit)
                .map(backlog -> object(
                        "destination",
                        backlog.destination(),
                        "messages",
                        backlog.messages(),
                        "oldest",
                        backlog.oldest(),
                        "next_try",
                        backlog.nextTry(),
                        "last_error",
                        backlog.lastError()))
                .toList();
    }

    Object explain(WebRequest request) {
        Question question;
        try {
            question = Question.parse(
                    request.parameter("from").orElse(""),
                    request.required("to"),
                    request.parameter("client").orElse(null),
                    request.parameter("login").orElse(null));
        } catch (UserException e) {
            throw new Refusal(400, Failures.describe(e));
        }
        Assessment assessment = request.parameter("helo")
                .map(question::withHelo)
                .orElse(question)
                .assessment(engine.policy(), engine.settings());
        return Explanation.of(engine.judge().procedure(), assessment).join().toJson();
    }

    @SuppressWarnings("NullAway") // A null value is written as JSON's null.
    static Map<String, Object> object(@Nullable Object... namesAndValues) {
        Map<String, Object> object = new LinkedHashMap<>();
        for (int i = 0; i < namesAndValues.length; i += 2) {
            object.put((String) namesAndValues[i], namesAndValues[i + 1]);
        }
        return object;
    }
}
