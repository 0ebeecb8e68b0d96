package org.jamesdnsbl.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jamesdnsbl.core.support.Json;
import org.jamesdnsbl.core.support.MessageBytes;

/**
 * An HTTP response, whichever server sends it.
 *
 * @param body a download is read from the queue as it is sent, and that may block or fail
 */
public record WebReply(int status, Map<String, String> headers, MessageBytes body) {
    static WebReply of(int status, String type, MessageBytes body) {
        return new WebReply(
                status,
                Map.of("Content-Type", type, "Cache-Control", "no-store", "X-Content-Type-Options", "nosniff"),
                body);
    }

    static WebReply json(int status, Object value) {
        return of(status, "application/json", MessageBytes.of(Json.of(value).getBytes(UTF_8)));
    }

    public static WebReply error(int status, String why) {
        return json(status, Map.of("error", why));
    }

    public WebReply with(String name, String value) {
        Map<String, String> more = new LinkedHashMap<>(headers);
        more.put(name, value);
        return new WebReply(status, more, body);
    }
}
