package org.jamesdnsbl.server.web;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.james.webadmin.FixedPortSupplier;
import org.apache.james.webadmin.WebAdminConfiguration;
import org.apache.james.webadmin.WebAdminServer;
import org.apache.james.webadmin.mdc.LoggingRequestFilter;
import org.apache.james.webadmin.mdc.RequestId;
import org.apache.james.webadmin.mdc.RequestLogger;
import org.apache.james.webadmin.routes.HealthCheckRoutes;
import org.apache.james.webadmin.utils.JsonTransformer;
import org.jamesdnsbl.adapter.SharedEngine;
import org.jamesdnsbl.admin.DnsblHealthCheck;
import org.jamesdnsbl.admin.DnsblRoutes;
import org.jamesdnsbl.admin.MetricsRoutes;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.engine.Engine;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.UserException;
import org.jamesdnsbl.server.james.NoMetrics;
import org.slf4j.LoggerFactory;
import spark.Request;

/** WebAdmin with our routes and no others. */
public final class AdminServer extends WebAdminServer implements AutoCloseable {
    private static final int MIN_THREADS = 4;
    private static final int MAX_THREADS = 32;

    /** James's own reads each request's body, however large, before the token is checked. */
    private static final RequestLogger NO_REQUEST_LOG = new RequestLogger() {
        @Override
        public boolean applies(Request request) {
            return true;
        }

        @Override
        public void log(Request request, RequestId id) {}
    };

    private AdminServer(Endpoint address, SharedEngine engine) {
        super(
                WebAdminConfiguration.builder()
                        .enabled()
                        .host(address.host())
                        .port(new FixedPortSupplier(address.port()))
                        .urlCORSOrigin("http://" + address)
                        .minThreadCount(Optional.of(MIN_THREADS))
                        .maxThreadCount(Optional.of(MAX_THREADS))
                        .build(),
                List.of(
                        new DnsblRoutes(engine),
                        new MetricsRoutes(engine),
                        new HealthCheckRoutes(Set.of(new DnsblHealthCheck(engine)), new JsonTransformer())),
                new TokenFilter(engine.get().folders().data()),
                new NoMetrics(),
                new LoggingRequestFilter(Set.of(NO_REQUEST_LOG)));
    }

    /** @throws UserException if the address cannot be listened on */
    public static AdminServer listen(Endpoint address, Engine engine) {
        // WebAdmin would wait for ever for a port that it cannot have.
        try (ServerSocket trial = new ServerSocket()) {
            trial.bind(new InetSocketAddress(address.host(), address.port()));
        } catch (IOException e) {
            throw new UserException("admin.listen: cannot listen on " + address + ": " + Failures.describe(e), e);
        }
        AdminServer server = new AdminServer(address, new SharedEngine(engine));
        server.start();
        LoggerFactory.getLogger(AdminServer.class)
                .info(
                        "the status page is at http://{}{}/ and its token in {}",
                        address,
                        DnsblRoutes.BASE,
                        engine.folders().data().resolve("admin.token"));
        return server;
    }

    @Override
    public void close() {
        destroy();
    }
}
