package org.jamesdnsbl.core.ratelimit;

import java.time.Duration;

/**
 * One recipient of one login.
 *
 * @param at milliseconds since 1970
 * @param id unique among all nodes
 * @param client the client's address, or empty if there is none
 */
record Use(String login, long at, String id, String client) {
    static final long HOUR = Duration.ofHours(1).toMillis();
    static final long DAY = Duration.ofDays(1).toMillis();
}
