/**
 * The checks at SMTP time. James runs its handlers on the network thread, so a handler here only starts the work and
 * returns no reply; the session's {@link org.jamesdnsbl.hooks.Pause} holds back pipelined lines, and the reply is
 * written later on that same thread.
 */
@NullMarked
package org.jamesdnsbl.hooks;

import org.jspecify.annotations.NullMarked;
