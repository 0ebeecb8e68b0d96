package org.jamesdnsbl.admin;

import javax.inject.Inject;
import org.apache.james.webadmin.Routes;
import org.jamesdnsbl.adapter.SharedEngine;
import org.jamesdnsbl.core.engine.Engine;
import spark.Service;

/** {@code /metrics}. A James that serves its own there finds ours at {@code /dnsbl/metrics}. */
public final class MetricsRoutes implements Routes {
    private final Engine engine;

    @Inject
    public MetricsRoutes(SharedEngine shared) {
        engine = shared.get();
    }

    @Override
    public String getBasePath() {
        return "/metrics";
    }

    @Override
    public void define(Service service) {
        service.get(getBasePath(), (request, response) -> Metrics.serve(engine, response));
    }
}
