package org.jamesdnsbl.server.smtp;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.Arrays;
import java.util.Optional;

/** Judges a client by our replies to it, to be rid of one whose commands lead nowhere. A message clears its record. */
final class Conduct {
    /** Replies to NOOP, RSET, EHLO and the like since the last one about a recipient. */
    static final int MAX_IDLE_COMMANDS = 200;

    /** It leaves room for a client that pipelines far more than {@code smtp.max_recipients}. */
    static final int MAX_REFUSALS = 10_000;

    private static final byte[] RECIPIENT_ACCEPTED = "250 2.1.5".getBytes(US_ASCII);
    private static final byte[] MESSAGE_ACCEPTED = Reception.ACCEPTED.getBytes(US_ASCII);

    private final int maxErrors;
    private int errors;
    private int refusals;
    private int idleCommands;

    Conduct(int maxErrors) {
        this.maxErrors = maxErrors;
    }

    /** The reply with which to hang up, if it has come to that. */
    Optional<String> afterReply(byte[] reply) {
        count(reply);
        if (errors >= maxErrors) {
            return Optional.of("421 4.7.0 too many errors");
        } else if (refusals > MAX_REFUSALS) {
            return Optional.of("421 4.7.0 too many refused recipients");
        }
        return idleCommands > MAX_IDLE_COMMANDS
                ? Optional.of("421 4.7.0 too many commands without any mail")
                : Optional.empty();
    }

    private void count(byte[] reply) {
        int code = (reply[0] - '0') * 100 + (reply[1] - '0') * 10 + (reply[2] - '0');
        if (code >= 500 && code < 550) {
            errors++;
        } else if (code >= 400) {
            refusals++;
            idleCommands = 0;
        } else if (startsWith(reply, RECIPIENT_ACCEPTED)) {
            idleCommands = 0;
        } else if (startsWith(reply, MESSAGE_ACCEPTED)) {
            errors = 0;
            refusals = 0;
        } else {
            idleCommands++;
        }
    }

    private static boolean startsWith(byte[] reply, byte[] start) {
        return Arrays.equals(reply, 0, Math.min(reply.length, start.length), start, 0, start.length);
    }
}
