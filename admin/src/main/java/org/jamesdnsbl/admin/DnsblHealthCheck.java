package org.jamesdnsbl.admin;

import javax.inject.Inject;
import org.apache.james.core.healthcheck.ComponentName;
import org.apache.james.core.healthcheck.HealthCheck;
import org.apache.james.core.healthcheck.Result;
import org.jamesdnsbl.adapter.FitsJames;
import org.jamesdnsbl.adapter.SharedEngine;
import org.jamesdnsbl.core.engine.Engine;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Mono;

/** Our part of {@code /healthcheck}. That route is public, so the faults themselves are told only at {@code /dnsbl/status}. */
@FitsJames
public final class DnsblHealthCheck implements HealthCheck {
    private static final ComponentName NAME = new ComponentName(Health.COMPONENT);

    private final Engine engine;

    @Inject
    public DnsblHealthCheck(SharedEngine shared) {
        engine = shared.get();
    }

    @Override
    public ComponentName componentName() {
        return NAME;
    }

    @Override
    public Publisher<Result> check() {
        return Mono.fromSupplier(() -> {
            Health health = Health.of(engine);
            if (!health.takesMail()) {
                return Result.unhealthy(NAME, health.cause());
            }
            return health.faults().isEmpty() ? Result.healthy(NAME) : Result.degraded(NAME, health.cause());
        });
    }
}
