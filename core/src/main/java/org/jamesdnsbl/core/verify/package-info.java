/**
 * Asks the primary whether it would take a recipient, so that we refuse at RCPT what we would else have to bounce.
 *
 * <p>{@link org.jamesdnsbl.core.verify.Verifier} first looks for a recent answer about the same sender and recipient,
 * or a probe under way. Else the primary's pool offers it the pair, and yields a {@code ProbeResult}. A clear one is our
 * answer and teaches the {@link org.jamesdnsbl.core.verify.RecipientMemory}. Only when there is none is the memory
 * asked, so a mailbox that was created a minute ago is never refused while the primary can say so.
 */
@NullMarked
package org.jamesdnsbl.core.verify;

import org.jspecify.annotations.NullMarked;
