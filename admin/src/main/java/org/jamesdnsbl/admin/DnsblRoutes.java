package org.jamesdnsbl.admin;

import javax.inject.Inject;
import org.apache.james.webadmin.Routes;
import org.jamesdnsbl.adapter.FitsJames;
import org.jamesdnsbl.adapter.SharedEngine;
import spark.Service;

/** Everything under {@code /dnsbl/}, in a stock James. */
@FitsJames
public final class DnsblRoutes implements Routes {
    public static final String BASE = Portal.BASE;

    private final SparkBridge bridge;

    @Inject
    public DnsblRoutes(SharedEngine shared) {
        bridge = SparkBridge.guardedByJames(shared.get());
    }

    @Override
    public String getBasePath() {
        return BASE;
    }

    @Override
    public void define(Service service) {
        bridge.define(service, getBasePath(), BASE);
    }
}
