package org.jamesdnsbl.server.log;

import ch.qos.logback.classic.spi.ILoggingEvent;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Log lines that stderr has not taken yet. Once half the room is used, each client may add only a little more, so a
 * flood costs its own lines and not those about other mail.
 */
final class WaitingLines {
    static final int MAX_BYTES = 8 << 20;
    static final int BYTES_PER_CLIENT_WHEN_SHORT = 16 << 10;

    /** An event with its arguments, beyond its text. */
    private static final int BYTES_EACH = 200;

    private static final String CLIENT = " client=";

    record Batch(List<ILoggingEvent> events, long dropped) {}

    private final Map<String, Integer> addedWhileShort = new HashMap<>();
    private List<ILoggingEvent> events = new ArrayList<>();
    private int bytes;
    private long dropped;

    void add(ILoggingEvent event) {
        // Now, before any argument can change.
        add(event, String.valueOf(event.getFormattedMessage()));
    }

    private synchronized void add(ILoggingEvent event, String text) {
        int size = BYTES_EACH + text.length();
        if (bytes + size > MAX_BYTES || (bytes > MAX_BYTES / 2 && !isWithinShare(text, size))) {
            dropped++;
        } else {
            events.add(event);
            bytes += size;
        }
    }

    private boolean isWithinShare(String text, int size) {
        int field = text.indexOf(CLIENT);
        if (field < 0) {
            return true;
        }
        int end = text.indexOf(' ', field + 1);
        String client = text.substring(field, end < 0 ? text.length() : end);
        int added = addedWhileShort.getOrDefault(client, 0) + size;
        if (added <= BYTES_PER_CLIENT_WHEN_SHORT) {
            addedWhileShort.put(client, added);
        }
        return added <= BYTES_PER_CLIENT_WHEN_SHORT;
    }

    synchronized boolean isEmpty() {
        return events.isEmpty();
    }

    synchronized Batch takeAll() {
        Batch batch = new Batch(events, dropped);
        events = new ArrayList<>();
        addedWhileShort.clear();
        bytes = 0;
        dropped = 0;
        return batch;
    }
}
