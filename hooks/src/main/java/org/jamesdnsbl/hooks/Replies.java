package org.jamesdnsbl.hooks;

import com.google.common.collect.Iterables;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.apache.james.protocols.api.ProtocolSession;
import org.apache.james.protocols.api.ProtocolSessionImpl;
import org.apache.james.protocols.api.Response;
import org.apache.james.protocols.smtp.SMTPResponse;
import org.apache.james.protocols.smtp.SMTPSession;
import org.jamesdnsbl.core.support.Failures;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Replies for James, now or later. */
public final class Replies {
    private static final Logger LOG = LoggerFactory.getLogger(Replies.class);

    /** James takes null for "ask the next handler", so a handler that will reply later returns this. */
    private static final Response LATER = new Response() {
        @Override
        public String getRetCode() {
            // James's JMX statistics read the first digit, and count only 2, 4 and 5.
            return "000";
        }

        @Override
        public List<CharSequence> getLines() {
            return List.of();
        }

        @Override
        public boolean isEndSession() {
            return false;
        }
    };

    public static final String FAULT = "451 4.3.0 a fault on our side; try again later";
    public static final String LOOP = "554 5.4.6 too many Received headers: the mail is in a loop";

    private Replies() {}

    /** @param reply a whole line, such as {@code 550 5.7.1 no such user} */
    public static SMTPResponse of(String reply) {
        return new SMTPResponse(reply.substring(0, 3), reply.substring(4));
    }

    static String lastLine(Response response) {
        return String.valueOf(Iterables.getLast(response.getLines(), response.getRetCode()));
    }

    public static SMTPResponse closing(String reply) {
        SMTPResponse response = of(reply);
        response.setEndSession(true);
        return response;
    }

    /**
     * Replies once the work is done, without holding the thread. If it fails, the reply is {@link #FAULT}.
     *
     * @param reply runs on the connection's thread
     */
    public static <T> Response when(SMTPSession session, CompletableFuture<T> work, Function<T, Response> reply) {
        if (work.isDone()) {
            return finish(work, reply);
        }
        Pause pause = session.getAttachment(Pause.KEY, ProtocolSession.State.Connection)
                .orElseThrow();
        pause.begin();
        work.whenComplete((result, failure) -> pause.resume(() ->
                ((ProtocolSessionImpl) session).getProtocolTransport().writeResponse(finish(work, reply), session)));
        return LATER;
    }

    private static <T> Response finish(CompletableFuture<T> work, Function<T, Response> reply) {
        try {
            return reply.apply(work.join());
        } catch (RuntimeException e) {
            LOG.error("a command failed", Failures.unwrap(e));
            return of(FAULT);
        }
    }
}
