/**
 * James's queue and repository interfaces on our store.
 *
 * <p>Each of James's queues is a lane. A {@code Mail} becomes an envelope, with what only James needs (state,
 * attributes, client) in its details, and comes back with a message that reads the stored body on demand. Whoever
 * stores that mail again shares the body. Every repository is the held mail, so that whatever a pipeline sets aside
 * is in the one place that the operator is told about.
 */
@NullMarked
package org.jamesdnsbl.server.queue;

import org.jspecify.annotations.NullMarked;
