package org.jamesdnsbl.core.queue;

import java.time.Instant;

/**
 * What waits for one destination.
 *
 * @param destination the lane's name, such as {@code relay mail.example.com:25}
 * @param lastError empty if nothing has failed
 */
public record Backlog(String destination, long messages, Instant oldest, Instant nextTry, String lastError) {}
