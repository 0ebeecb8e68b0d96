package org.jamesdnsbl.core.history;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * One thing that happened to a recipient's mail, {@code count} times from {@code time} to {@code last}.
 *
 * @param place {@code file:line} of the statement that decided, or empty
 */
public record HistoryEvent(long time, long last, int count, MailState state, String text, String place) {
    Map<String, Object> toJson() {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("time", Instant.ofEpochMilli(time));
        json.put("text", text);
        if (!place.isEmpty()) {
            json.put("place", place);
        }
        if (count > 1) {
            json.put("count", count);
            json.put("last", Instant.ofEpochMilli(last));
        }
        return json;
    }
}
