package org.jamesdnsbl.admin;

import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import javax.inject.Inject;
import org.apache.james.webadmin.Routes;
import org.jamesdnsbl.adapter.SharedEngine;
import org.jamesdnsbl.core.decision.DecisionLog;
import org.jamesdnsbl.core.decision.Explanation;
import org.jamesdnsbl.core.decision.Question;
import org.jamesdnsbl.core.engine.Engine;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.Json;
import org.jamesdnsbl.core.support.UserException;
import spark.Request;
import spark.Route;
import spark.Service;

/** Everything under {@code /dnsbl/}. */
public final class DnsblRoutes implements Routes {
    public static final String BASE = "/dnsbl";

    private static final int DEFAULT_ROWS = 100;

    private final Engine engine;
    private final Views views;

    @Inject
    public DnsblRoutes(SharedEngine shared) {
        engine = shared.get();
        views = new Views(engine);
    }

    @Override
    public String getBasePath() {
        return BASE;
    }

    @Override
    public void define(Service service) {
        service.redirect.get(BASE, BASE + "/");
        service.get(BASE + "/", (request, response) -> StatusPage.serve(response));
        service.get(BASE + "/metrics", (request, response) -> Metrics.serve(engine, response));
        service.get(BASE + "/status", json(request -> views.status()));
        service.get(
                BASE + "/decisions",
                json(request -> views.decisions(parameter(request, "q").orElse(""), limit(request))));
        service.get(BASE + "/outcomes", json(request -> views.outcomes()));
        service.get(BASE + "/contexts", json(request -> views.contexts()));
        service.get(BASE + "/lists", json(request -> views.lists()));
        service.get(BASE + "/queue", json(request -> views.backlogs(limit(request))));
        service.get(BASE + "/held", json(request -> views.held(limit(request))));
        service.get(BASE + "/explain", json(this::explain));
        service.post(
                BASE + "/queue/flush",
                json(request -> done(
                        engine.forwarder().flush(required(request, "destination")),
                        "nothing waits for that destination")));
        service.post(
                BASE + "/held/release",
                json(request -> done(engine.forwarder().release(required(request, "id")), "no such message is held")));
    }

    private Object explain(Request request) {
        Question question;
        try {
            question = Question.parse(
                    parameter(request, "from").orElse(""),
                    required(request, "to"),
                    parameter(request, "client").orElse(null),
                    parameter(request, "login").orElse(null));
        } catch (UserException e) {
            throw new Refusal(400, Failures.describe(e));
        }
        return Explanation.of(engine.judge().procedure(), question.assessment(engine.policy(), engine.settings()))
                .join()
                .toJson();
    }

    private static Object done(boolean found, String otherwise) {
        if (!found) {
            throw new Refusal(404, otherwise);
        }
        return Map.of("done", true);
    }

    private static Route json(Function<Request, Object> view) {
        return (request, response) -> {
            response.type("application/json");
            response.header("Cache-Control", "no-store");
            response.header("X-Content-Type-Options", "nosniff");
            try {
                return Json.of(view.apply(request));
            } catch (Refusal | UserException e) {
                response.status(e instanceof Refusal refusal ? refusal.status : 503);
                return Json.of(Map.of("error", Failures.describe(e)));
            }
        };
    }

    private static Optional<String> parameter(Request request, String name) {
        return Optional.ofNullable(request.queryParams(name)).map(String::strip).filter(value -> !value.isEmpty());
    }

    private static String required(Request request, String name) {
        return parameter(request, name).orElseThrow(() -> new Refusal(400, "the parameter " + name + " is missing"));
    }

    private static int limit(Request request) {
        String limit = parameter(request, "limit").orElse(Integer.toString(DEFAULT_ROWS));
        if (!limit.matches("\\d{1,9}")) {
            throw new Refusal(400, "limit must be a whole number");
        }
        return Math.min(Integer.parseInt(limit), DecisionLog.MAX_RECENT);
    }

    private static final class Refusal extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private final int status;

        Refusal(int status, String message) {
            super(message);
            this.status = status;
        }
    }
}
