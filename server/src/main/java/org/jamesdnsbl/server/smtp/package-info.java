/**
 * The standalone server's SMTP side: James's protocol engine and some of its command handlers, behind a front of our
 * own. A connection lives on one network thread, and nothing here blocks it.
 *
 * <p>{@code Admission} gives a connection one of the {@code Seats}. {@code SmtpInput} cuts its input into commands and
 * messages, and {@code Conduct} ends it if it only wastes time. Whatever a client makes us keep in the heap is taken
 * from a {@code ClientBudget}.
 *
 * <p>MAIL and RCPT are read by hand, since James's and JavaMail's parsers refuse much that real servers take: {@code
 * PathArgument} finds the path among the words, {@code PathParser} the mailbox in the path, and {@code
 * MailboxSpelling} writes it properly. So {@code FROM: <Ann <ann..lee@db_01.example.>> X=1} goes on as {@code
 * "ann..lee"@db_01.example}.
 *
 * <p>A message passes through a {@code Reception} into {@code IncomingBytes}. At its end {@code Intake} puts our header
 * before it, has it judged, and syncs it to the spool.
 */
@NullMarked
package org.jamesdnsbl.server.smtp;

import org.jspecify.annotations.NullMarked;
