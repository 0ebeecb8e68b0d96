package org.jamesdnsbl.core.forward;

import org.jamesdnsbl.core.address.Endpoint;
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
        DEFERRED,
        FAILED,
        HELD
    }

    private static final int AUTHENTICATION_REQUIRED = 530;
    private static final String TOO_MANY_RECIPIENTS = "5.5.3";

    static Result delivered(Reply reply, Endpoint host) {
        return new Result(Fate.DELIVERED, "2.0.0", reply.toString(), host);
    }

    /** Only a 5xx about the message fails it. Any reply that makes no sense waits, as a 4xx does. */
    static Result refused(Reply reply, Endpoint host) {
        String code = reply.enhancedCode();
        if (reply.isAboutUs()) {
            return new Result(Fate.HELD, "", reply.toString(), host);
        }
        if (!reply.isPermanent() || reply.code() == AUTHENTICATION_REQUIRED || TOO_MANY_RECIPIENTS.equals(code)) {
            return new Result(Fate.DEFERRED, "", reply.toString(), host);
        }
        return new Result(Fate.FAILED, code != null && code.startsWith("5") ? code : "5.0.0", reply.toString(), host);
    }

    /** Whether the reply turns away this client as such, and so another host may do better. */
    static boolean endsSession(Reply reply) {
        return reply.code() == 421 || reply.code() == AUTHENTICATION_REQUIRED;
    }

    static Result deferred(String why) {
        return new Result(Fate.DEFERRED, "", why, null);
    }

    static Result failed(String status, String why) {
        return new Result(Fate.FAILED, status, why, null);
    }

    static Result held(String why) {
        return new Result(Fate.HELD, "", why, null);
    }

    Result expired() {
        return failed("4.4.7", "it waited too long and has expired; the last try: " + this);
    }

    @Override
    public String toString() {
        return host == null ? text : host + " said: " + text;
    }
}
