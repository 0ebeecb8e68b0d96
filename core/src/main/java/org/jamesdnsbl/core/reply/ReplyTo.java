package org.jamesdnsbl.core.reply;

/** The command that a reply answers. */
public enum ReplyTo {
    MAIL,
    RCPT,
    /** The command, or the message's final dot. */
    DATA
}
