package org.jamesdnsbl.core.store;

import java.net.URI;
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

    static RedisUrl of(URI url) {
        String path = url.getPath() == null ? "" : url.getPath();
        if (!path.matches("/?|/\\d{1,5}") || url.getPort() == 0 || url.getPort() > 0xFFFF) {
            throw new UserException(
                    "state.redis: expected a port from 1 to 65535, and after it at most a database number, as in /2");
        }
        String credentials = url.getUserInfo() == null ? "" : url.getUserInfo();
        int colon = credentials.indexOf(':');
        String password = credentials.substring(colon + 1);
        return new RedisUrl(
                new Endpoint(
                        url.getHost().replaceAll("[\\[\\]]", ""), url.getPort() < 0 ? DEFAULT_PORT : url.getPort()),
                url.getScheme().equals("rediss"),
                colon > 0 ? credentials.substring(0, colon) : null,
                password.isEmpty() ? null : password,
                path.length() > 1 ? Integer.parseInt(path.substring(1)) : 0);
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
