package org.jamesdnsbl.core.forward;

import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.reply.ReplyMeaning;
import org.jamesdnsbl.core.smtp.Reply;
import org.jspecify.annotations.Nullable;

/**
 * What became of one recipient in one try.
 *
 * @param status an RFC 3463 code, for the bounce
 * @param host who answered; null if nobody did
 */
record Result(
        Fate fate, String status, String text, @Nullable Endpoint host) {
    enum Fate {
        DELIVERED,
        /** Due again at once, in a smaller transaction. */
        AGAIN,
        /** Due at once for the next host; deferred if there is none. */
        ELSEWHERE,
        DEFERRED,
        FAILED,
        HELD
    }

    static final Result LOOP = held("its route leads to this server, so the mail would come back to us");

    static Result of(Fate fate, Reply reply, Endpoint host) {
        String status = fate == Fate.FAILED ? ReplyMeaning.status(reply) : null;
        return new Result(fate, status != null && status.startsWith("5") ? status : "5.0.0", reply.toString(), host);
    }

    static Result of(Fate fate, String why) {
        return new Result(fate, "", why, null);
    }

    static Result deferred(String why) {
        return of(Fate.DEFERRED, why);
    }

    static Result failed(String status, String why) {
        return new Result(Fate.FAILED, status, why, null);
    }

    static Result held(String why) {
        return of(Fate.HELD, why);
    }

    Result as(Fate other) {
        return new Result(other, status, text, host);
    }

    Result expired() {
        return failed("4.4.7", "it waited too long and has expired; the last try: " + this);
    }

    @Override
    public String toString() {
        return host == null ? text : host + " said: " + text;
    }
}
