package org.jamesdnsbl.core.store;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/** A fault that lasts. The log hears once that it began and once that it ended, however often it is met. */
public final class Fault {
    private final Logger log;
    private @Nullable String current;

    public Fault(Logger log) {
        this.log = log;
    }

    public synchronized void report(String description) {
        if (current == null) {
            log.error("{}", description);
        }
        current = description;
    }

    public synchronized void clear(String recovery) {
        if (current != null) {
            log.info("{}", recovery);
        }
        current = null;
    }

    public synchronized Optional<String> current() {
        return Optional.ofNullable(current);
    }
}
