package org.jamesdnsbl.admin;

import java.util.ArrayList;
import java.util.List;
import org.jamesdnsbl.core.engine.Engine;

/**
 * Whether the server can do its job. A primary that is away is no fault of ours: it is what we are for.
 *
 * @param takesMail false when the store fails, so that a load balancer can turn to another node
 */
record Health(boolean takesMail, List<String> faults) {
    static Health of(Engine engine) {
        List<String> faults = new ArrayList<>();
        engine.store().fault().ifPresent(faults::add);
        boolean takesMail = faults.isEmpty();
        engine.policies()
                .lastError()
                .ifPresent(error -> faults.add("the changed configuration did not load: " + error));
        faults.addAll(engine.informants().state().faults());
        engine.informants().lists().health().stream()
                .filter(list -> !list.status().isUsable())
                .forEach(list -> faults.add(
                        "the list " + list.list() + " " + list.status().words()));
        return new Health(takesMail, faults);
    }

    String word() {
        return !takesMail ? "unhealthy" : faults.isEmpty() ? "healthy" : "degraded";
    }
}
