/**
 * The one SMTP client, shared by the call-ahead, the forwarder and {@code doctor}.
 *
 * <p>{@link org.jamesdnsbl.core.smtp.SmtpClient} yields a connection that has been greeted and, where the peer offers
 * it, encrypted. Each command on it yields a future reply. A reply, good or bad, is a value; a future fails, with an
 * {@link org.jamesdnsbl.core.smtp.SmtpException}, only when the conversation itself broke, and the connection is then
 * closed. Futures complete on the client's single network thread, so what follows them must not block.
 */
@NullMarked
package org.jamesdnsbl.core.smtp;

import org.jspecify.annotations.NullMarked;
