package org.jamesdnsbl.admin;

import javax.inject.Inject;
import org.apache.james.webadmin.PublicRoutes;
import org.jamesdnsbl.adapter.FitsJames;
import org.jamesdnsbl.adapter.SharedEngine;
import spark.Service;

/** The page under {@code /customer/dnsbl/}, for customers' tokens alone: the one path of WebAdmin that a proxy may expose. */
@FitsJames
public final class CustomerRoutes implements PublicRoutes {
    private final SparkBridge bridge;

    @Inject
    public CustomerRoutes(SharedEngine shared) {
        bridge = SparkBridge.forCustomers(shared.get());
    }

    @Override
    public String getBasePath() {
        return "/customer" + Portal.BASE;
    }

    @Override
    public void define(Service service) {
        bridge.define(service, getBasePath(), Portal.BASE);
    }
}
