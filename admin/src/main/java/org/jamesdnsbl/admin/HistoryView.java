package org.jamesdnsbl.admin;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.engine.Engine;
import org.jamesdnsbl.core.history.HistoryQuery;
import org.jamesdnsbl.core.history.HistoryRow;
import org.jamesdnsbl.core.history.MailState;
import org.jamesdnsbl.core.settings.Values;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.UserException;

/** The route {@code history}. */
record HistoryView(Engine engine) {
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    WebReply rows(Viewer viewer, WebRequest request) {
        int limit = request.limit(viewer);
        Optional<String> wanted = request.parameter("customer").map(name -> name.toLowerCase(Locale.ROOT));
        String context = wanted.orElse(viewer.context());
        HistoryQuery query = context == null ? query(request) : query(request).within(context);
        List<Map<String, Object>> rows = context != null && !viewer.sees(new Customer(context))
                ? List.of()
                : engine.history()
                        .reader()
                        .map(reader -> {
                            try (reader) {
                                return reader.page(query, limit, PATIENCE).stream()
                                        .map(HistoryRow::toJson)
                                        .toList();
                            }
                        })
                        .orElse(List.of());
        // So that the page need not say "no such mail" when nothing is being recorded.
        return WebReply.json(200, rows)
                .with(
                        "Dnsbl-History",
                        !engine.history().isOn()
                                ? "off"
                                : engine.history().fault().isPresent() ? "failing" : "on");
    }

    private HistoryQuery query(WebRequest request) {
        try {
            HistoryQuery query = HistoryQuery.of(request.words());
            Optional<String> state = request.parameter("state");
            if (state.isPresent()) {
                query = query.in(MailState.named(state.get())
                        .orElseThrow(() ->
                                new Refusal(400, "state must be one of " + String.join(", ", MailState.words()))));
            }
            Optional<String> since = request.parameter("since");
            if (since.isPresent()) {
                query = query.since(engine.clock().instant().minus(Values.duration(since.get())));
            }
            String before = request.parameter("before").orElse("now");
            return before.equals("now")
                    ? query
                    : before.matches("\\d{1,18}")
                            ? query.before(Long.parseLong(before))
                            : query.before(Instant.parse(before));
        } catch (UserException e) {
            throw new Refusal(400, Failures.describe(e));
        } catch (IllegalArgumentException e) {
            throw new Refusal(400, "since must be an age such as 2h or 7d");
        } catch (DateTimeException | ArithmeticException e) {
            throw new Refusal(400, "before must be a row's cursor or time");
        }
    }
}
