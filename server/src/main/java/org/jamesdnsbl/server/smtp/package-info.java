/**
 * The standalone server's SMTP side: James's protocol engine and command handlers, behind a front of our own. {@code
 * Admission} counts connections, {@code SmtpInput} cuts the input into commands and message, and {@code Conduct} ends
 * connections that only waste time. A connection lives on one network thread, and nothing here blocks it.
 */
@NullMarked
package org.jamesdnsbl.server.smtp;

import org.jspecify.annotations.NullMarked;
