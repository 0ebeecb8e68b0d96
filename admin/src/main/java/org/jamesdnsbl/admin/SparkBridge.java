package org.jamesdnsbl.admin;

import com.google.common.net.InetAddresses;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.jamesdnsbl.core.engine.Engine;
import org.jamesdnsbl.core.tokens.TokenFile;
import spark.Request;
import spark.Response;
import spark.Route;
import spark.Service;

/** Serves the {@link Portal} from a stock James's WebAdmin. */
final class SparkBridge {
    private final Portal portal;
    private final Gate gate;

    private SparkBridge(Engine engine, Predicate<String> isOperators) {
        portal = new Portal(engine);
        gate = new Gate(engine.folders().data(), isOperators);
    }

    /** Whoever WebAdmin lets in is the operator, unless they show a customer's token. */
    static SparkBridge guardedByJames(Engine engine) {
        return new SparkBridge(engine, token -> !token.startsWith(TokenFile.PREFIX));
    }

    static SparkBridge forCustomers(Engine engine) {
        return new SparkBridge(engine, token -> false);
    }

    /** Serves what the portal has under {@code portalBase} under {@code base}. */
    void define(Service service, String base, String portalBase) {
        Route route = (request, response) ->
                send(answer(request, portalBase + request.uri().substring(base.length())), response);
        service.get(base, route);
        service.get(base + "/*", route);
        service.post(base + "/*", route);
    }

    private WebReply answer(Request request, String path) {
        Map<String, String> parameters = new HashMap<>();
        request.queryParams().forEach(name -> parameters.put(name, request.queryParams(name)));
        WebRequest asked = new WebRequest(request.requestMethod(), path, parameters);
        String authorization = request.headers("Authorization");
        return gate.admit(authorization)
                .map(viewer -> portal.answer(viewer, asked))
                .orElseGet(() -> gate.turnAway(asked, authorization, client(request)));
    }

    private static InetAddress client(Request request) {
        return InetAddresses.forString(request.ip().replaceAll("[\\[\\]]|%.*", ""));
    }

    private static InputStream send(WebReply reply, Response response) throws IOException {
        response.status(reply.status());
        reply.headers().forEach(response::header);
        // Without it, a download that fails half way would look complete.
        response.header("Content-Length", Long.toString(reply.body().size()));
        return reply.body().open();
    }
}
