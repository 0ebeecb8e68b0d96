/**
 * Where each recipient's mail went: one row in {@code history.db} for each queue id and recipient.
 *
 * <p>A row hears from two sides. The checks hand {@link org.jamesdnsbl.core.history.History#record} a note, which only
 * joins a bounded buffer. The queue journals each {@link org.jamesdnsbl.core.queue.Move} in the
 * commit that makes it, and forgets it only once it is stored here, so neither a crash nor a command run while the server is down leaves one untold. One
 * thread merges both a few times a second; mail that passes straight through is thus written once, as delivered. The
 * queue's word on the state outranks the checks', so the order in which the two arrive does not matter.
 *
 * <p>Searches use one FTS5 index of hashed {@link org.jamesdnsbl.core.history.Terms}: addresses, domains, words, the
 * state and the customer. The index only proposes rows, newest first. Each is then compared with the query itself, so
 * neither a collision nor a user's text can widen a search.
 */
@NullMarked
package org.jamesdnsbl.core.history;

import org.jspecify.annotations.NullMarked;
