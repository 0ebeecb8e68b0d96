package org.jamesdnsbl.admin;

import static org.jamesdnsbl.admin.Views.object;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jamesdnsbl.core.engine.Engine;
import org.jamesdnsbl.core.queue.QueueAdmin.Shelf;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.Printable;
import org.jamesdnsbl.core.support.UserException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Every route, and who may call it. */
public final class Portal {
    public static final String BASE = "/dnsbl";

    static final String METRICS = "/metrics";

    private static final Logger LOG = LoggerFactory.getLogger(Portal.class);
    private static final String GET = "GET";
    private static final String POST = "POST";

    private enum Audience {
        OPERATOR,
        CUSTOMERS_TOO
    }

    private record Route(String method, Audience audience, BiFunction<Viewer, WebRequest, Object> answer) {}

    private final Engine engine;
    private final Map<String, Route> routes = new LinkedHashMap<>();

    public Portal(Engine engine) {
        this.engine = engine;
        Views views = new Views(engine);
        MailViews mail = new MailViews(engine);
        // Relative, since a proxy may serve us under another path.
        routes.put(
                BASE,
                new Route(
                        GET,
                        Audience.CUSTOMERS_TOO,
                        (viewer, request) -> StatusPage.reply(302).with("Location", "dnsbl/")));
        add(GET, "", Audience.CUSTOMERS_TOO, (viewer, request) -> StatusPage.reply(200));
        add(GET, "history", Audience.CUSTOMERS_TOO, new HistoryView(engine)::rows);
        add(GET, "waiting", Audience.CUSTOMERS_TOO, (viewer, request) -> mail.list(Shelf.WAITING, viewer, request));
        add(GET, "held", Audience.CUSTOMERS_TOO, (viewer, request) -> mail.list(Shelf.HELD, viewer, request));
        add(GET, "message", Audience.CUSTOMERS_TOO, mail::message);
        add(POST, "held/release", Audience.CUSTOMERS_TOO, mail::release);
        add(POST, "held/delete", Audience.OPERATOR, (viewer, request) -> mail.delete(Shelf.HELD, viewer, request));
        add(
                POST,
                "waiting/delete",
                Audience.OPERATOR,
                (viewer, request) -> mail.delete(Shelf.WAITING, viewer, request));
        add(POST, "waiting/flush", Audience.OPERATOR, mail::flush);
        add(POST, "queue/flush", Audience.OPERATOR, (viewer, request) -> mail.flushDestination(request));
        add(GET, "queue", Audience.OPERATOR, (viewer, request) -> views.backlogs(request.limit(viewer)));
        add(GET, "customers", Audience.OPERATOR, new CustomersView(engine)::rows);
        add(
                GET,
                "decisions",
                Audience.OPERATOR,
                (viewer, request) -> views.decisions(request.words(), request.limit(viewer)));
        add(GET, "explain", Audience.OPERATOR, (viewer, request) -> views.explain(request));
        show("status", views::status);
        show("outcomes", views::outcomes);
        show("contexts", views::contexts);
        show("lists", views::lists);
        show("metrics", () -> Metrics.reply(engine));
        routes.put(METRICS, new Route(GET, Audience.OPERATOR, (viewer, request) -> Metrics.reply(engine)));
    }

    private void add(String method, String name, Audience audience, BiFunction<Viewer, WebRequest, Object> answer) {
        routes.put(BASE + "/" + name, new Route(method, audience, answer));
    }

    private void show(String name, Supplier<Object> view) {
        add(GET, name, Audience.OPERATOR, (viewer, request) -> view.get());
    }

    /** Blocks, and never throws. HEAD is answered like GET. */
    public WebReply answer(Viewer viewer, WebRequest request) {
        Route route = routes.get(request.path());
        if (!viewer.isOperator() && (route == null || route.audience() == Audience.OPERATOR)) {
            return WebReply.json(
                    403,
                    object(
                            "error",
                            "a customer's token does not open this route",
                            "context",
                            String.valueOf(viewer.context())));
        }
        if (route == null) {
            return WebReply.error(404, "there is no such route");
        }
        if (!route.method().equals(request.method().equals("HEAD") ? GET : request.method())) {
            return WebReply.error(405, "this route takes " + route.method()).with("Allow", route.method());
        }
        try {
            Object answer = route.answer().apply(viewer, request);
            return answer instanceof WebReply reply ? reply : WebReply.json(200, answer);
        } catch (Refusal e) {
            return WebReply.error(e.status, Failures.describe(e));
        } catch (UserException e) {
            // The cause names the operator's files.
            return WebReply.error(
                    503,
                    viewer.isOperator()
                            ? Failures.describe(e)
                            : "this cannot be answered now; try again later, or with an address");
        } catch (RuntimeException e) {
            LOG.error("could not answer {}", Printable.line(request.path()), e);
            return WebReply.error(500, "a fault on our side; the server's log has it");
        }
    }

    /** The routes under {@code /healthcheck}, in the form that WebAdmin gives them. They need no token, and no disk. */
    public Optional<WebReply> health(WebRequest request) {
        boolean reads = request.method().equals(GET) || request.method().equals("HEAD");
        return reads ? Health.reply(engine, request.path()) : Optional.empty();
    }
}
