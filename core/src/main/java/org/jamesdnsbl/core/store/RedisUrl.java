package org.jamesdnsbl.core.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URLDecoder;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.support.UserException;
import org.jspecify.annotations.Nullable;

/** {@code redis[s]://[[user]:password@]host[:port][/database]}. It prints as host and port alone. */
record RedisUrl(
        Endpoint server,
        boolean encrypted,
        @Nullable String user,
        @Nullable String password,
        int database) {
    private static final int DEFAULT_PORT = 6379;

    /** From the raw authority, since {@code URI} does not take one apart whose host has an underscore. */
    static RedisUrl of(URI url) {
        String path = url.getPath() == null ? "" : url.getPath();
        if (!path.matches("/?|/\\d{1,5}")) {
            throw new UserException("state.redis: after the port, expected at most a database number, as in /2");
        }
        String authority = url.getRawAuthority() == null ? "" : url.getRawAuthority();
        int at = authority.lastIndexOf('@');
        // In a URL's user info, a plus is not a blank.
        String credentials =
                URLDecoder.decode(authority.substring(0, Math.max(0, at)).replace("+", "%2B"), UTF_8);
        int colon = credentials.indexOf(':');
        String password = credentials.substring(colon + 1);
        return new RedisUrl(
                server(authority.substring(at + 1)),
                url.getScheme().equals("rediss"),
                colon > 0 ? credentials.substring(0, colon) : null,
                password.isEmpty() ? null : password,
                path.length() > 1 ? Integer.parseInt(path.substring(1)) : 0);
    }

    private static Endpoint server(String text) {
        try {
            return Endpoint.parse(text, DEFAULT_PORT);
        } catch (IllegalArgumentException e) {
            throw new UserException("state.redis: expected " + e.getMessage());
        }
    }

    /** A server that does not know AUTH quotes its arguments in the error. */
    String withoutPassword(String text) {
        return password == null ? text : text.replace(password, "***");
    }

    @Override
    public String toString() {
        return "Redis at " + server;
    }
}
