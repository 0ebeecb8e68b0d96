/**
 * The one place that reads what a primary means by a reply, so that {@code verify} and delivery cannot disagree.
 *
 * <p>{@link org.jamesdnsbl.core.reply.ReplyMeaning#of} trusts codes first and words last. Words matter because most
 * servers refuse a client with the same {@code 550 5.7.1} as a sender:
 *
 * <pre>
 * 554 5.7.1 &lt;bob@example.com&gt;: Relay access denied                     ABOUT_US
 * 554 5.7.1 &lt;relay@example.org&gt;: Sender address rejected               SENDER_REFUSED
 * 550 5.1.1 &lt;bob@example.com&gt;: User unknown in relay recipient table   NO_MAILBOX
 * </pre>
 *
 * Addresses and host names that a reply echoes are not its words: a stranger chooses them.
 */
@NullMarked
package org.jamesdnsbl.core.reply;

import org.jspecify.annotations.NullMarked;
