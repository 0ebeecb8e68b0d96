package org.jamesdnsbl.admin;

import javax.inject.Inject;
import org.apache.james.webadmin.Routes;
import org.jamesdnsbl.adapter.FitsJames;
import org.jamesdnsbl.adapter.SharedEngine;
import spark.Service;

/** {@code /metrics}. A James that serves its own there finds ours at {@code /dnsbl/metrics}. */
@FitsJames
public final class MetricsRoutes implements Routes {
    private final SparkBridge bridge;

    @Inject
    public MetricsRoutes(SharedEngine shared) {
        bridge = SparkBridge.guardedByJames(shared.get());
    }

    @Override
    public String getBasePath() {
        return Portal.METRICS;
    }

    @Override
    public void define(Service service) {
        bridge.define(service, getBasePath(), Portal.METRICS);
    }
}
