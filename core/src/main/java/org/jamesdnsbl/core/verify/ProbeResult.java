package org.jamesdnsbl.core.verify;

import org.jamesdnsbl.core.reply.ReplyMeaning;

/** What came of offering a sender and a recipient to the primary. */
record ProbeResult(ReplyMeaning meaning, String detail) {
    static ProbeResult noAnswer(String why) {
        return new ProbeResult(ReplyMeaning.LATER, why);
    }
}
