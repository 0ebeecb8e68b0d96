package org.jamesdnsbl.admin;

import static org.jamesdnsbl.admin.Views.object;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jamesdnsbl.core.engine.Engine;

/**
 * Whether the server can do its job. A primary that is away is no fault of ours: it is what we are for.
 *
 * @param takesMail false when the store fails, so that a load balancer can turn to another node
 */
record Health(boolean takesMail, List<String> faults) {
    static final String COMPONENT = "dnsbl";

    private static final int MAX_FAULTS = 50;
    private static final String PATH = "/healthcheck";

    static Health of(Engine engine) {
        List<String> faults = new ArrayList<>();
        engine.store().fault().ifPresent(faults::add);
        boolean takesMail = faults.isEmpty();
        engine.policies()
                .lastError()
                .ifPresent(error -> faults.add("the changed configuration did not load: " + error));
        engine.history().fault().ifPresent(faults::add);
        faults.addAll(engine.informants().state().faults());
        faults.addAll(engine.policies().problems());
        engine.informants().lists().health().stream()
                .filter(list -> !list.status().isUsable())
                .forEach(list -> faults.add(
                        "the list " + list.list() + " " + list.status().words()));
        int more = faults.size() - MAX_FAULTS;
        if (more > 0) {
            faults.subList(MAX_FAULTS, faults.size()).clear();
            faults.add("and " + more + " more");
        }
        return new Health(takesMail, faults);
    }

    String word() {
        return !takesMail ? "unhealthy" : faults.isEmpty() ? "healthy" : "degraded";
    }

    /** All that the public is told. */
    String cause() {
        return takesMail ? "mail flows, but see /dnsbl/status" : "mail cannot be stored; see /dnsbl/status";
    }

    static Optional<WebReply> reply(Engine engine, String path) {
        if (!path.equals(PATH) && !path.startsWith(PATH + "/checks")) {
            return Optional.empty();
        }
        Map<String, Object> check = object("componentName", COMPONENT, "escapedComponentName", COMPONENT);
        if (path.equals(PATH + "/checks")) {
            return Optional.of(WebReply.json(200, List.of(check)));
        }
        if (!path.equals(PATH) && !path.equals(PATH + "/checks/" + COMPONENT)) {
            return Optional.of(WebReply.json(
                    404,
                    object(
                            "statusCode",
                            404,
                            "type",
                            "notFound",
                            "message",
                            "there is no such component",
                            "details",
                            null)));
        }
        Health health = of(engine);
        check.putAll(object("status", health.word(), "cause", health.faults().isEmpty() ? null : health.cause()));
        Object json = path.equals(PATH) ? object("status", health.word(), "checks", List.of(check)) : check;
        return Optional.of(WebReply.json(health.takesMail() ? 200 : 503, json));
    }
}
