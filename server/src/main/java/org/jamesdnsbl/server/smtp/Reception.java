package org.jamesdnsbl.server.smtp;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.netty.buffer.ByteBuf;
import java.util.concurrent.CompletableFuture;
import org.apache.james.protocols.api.ProtocolSession.State;
import org.apache.james.protocols.api.ProtocolSessionImpl;
import org.apache.james.protocols.smtp.SMTPSession;
import org.jamesdnsbl.core.decision.Transaction;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.hooks.Replies;
import org.jamesdnsbl.hooks.Transactions;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One message between the 354 and its final dot. Touched on the connection's thread only. */
final class Reception {
    static final String ACCEPTED = "250 2.6.0 queued as ";
    static final String NO_ROOM = "452 4.3.1 the message cannot be stored now; try again later";

    private static final Logger LOG = LoggerFactory.getLogger(Reception.class);
    private static final int BLOCK_BYTES = 64 << 10;

    /** A message that is too large is read to its end, so that the client hears why; but not for ever. */
    private static final long MAX_BYTES_BEYOND_LIMIT = 100L << 20;

    private static final ThreadLocal<byte[]> UNDECODED = ThreadLocal.withInitial(() -> new byte[BLOCK_BYTES]);
    private static final ThreadLocal<byte[]> DECODED = ThreadLocal.withInitial(() -> new byte[2 * BLOCK_BYTES]);
    private static final byte[] EMPTY_LINE = {'\r', '\n'};

    private final SMTPSession session;
    private final IncomingBytes bytes;
    private final Intake intake;
    private final DataDecoder decoder = new DataDecoder();
    private long size;
    private @Nullable String refusal;

    Reception(SMTPSession session, IncomingBytes bytes, Intake intake) {
        this.session = session;
        this.bytes = bytes;
        this.intake = intake;
    }

    static String tooLarge(long limit) {
        return "552 5.3.4 the message is larger than the limit of " + limit + " bytes";
    }

    /** Takes some or all of the input. True once the message has ended. */
    boolean read(ByteBuf input) {
        byte[] undecoded = UNDECODED.get();
        byte[] decoded = DECODED.get();
        int length = Math.min(input.readableBytes(), undecoded.length);
        input.getBytes(input.readerIndex(), undecoded, 0, length);
        input.skipBytes(decoder.decode(undecoded, length, decoded));
        if (size == 0 && decoder.produced() > 0 && (decoded[0] == ' ' || decoded[0] == '\t')) {
            // The line would continue our Received header, and could say anything in our name.
            keep(EMPTY_LINE, EMPTY_LINE.length);
        }
        size += decoder.produced();
        long limit = session.getConfiguration().getMaxMessageSize();
        if (size > limit + MAX_BYTES_BEYOND_LIMIT) {
            JamesSession.input(session).hangUp(tooLarge(limit));
        }
        if (size > limit || decoder.hasLongLine()) {
            refuse(size > limit ? tooLarge(limit) : DataDecoder.LONG_LINE);
        }
        keep(decoded, decoder.produced());
        if (!decoder.hasEnded() && bytes.shouldSpill()) {
            spill();
        }
        return decoder.hasEnded();
    }

    private void keep(byte[] part, int count) {
        if (refusal == null && !bytes.append(part, count)) {
            refuse(NO_ROOM);
        }
    }

    private void spill() {
        JamesSession.input(session).stopReadingUntil(bytes.spill(), failure -> {
            // Once the message has ended, Intake hears of the failure.
            if (!decoder.hasEnded() && refusal == null) {
                LOG.error("an incoming message cannot be written to disk: {}", Failures.describe(failure));
                refuse(NO_ROOM);
            }
        });
    }

    private void refuse(String reply) {
        refusal = reply;
        bytes.discard();
    }

    boolean hasBareLineFeed() {
        return decoder.hasBareLineFeed();
    }

    /** Replies to the message: at once if it is refused, else when it has been judged and is on disk. */
    void finish() {
        Transaction transaction = Transactions.takeOver(session);
        RecipientTally tally =
                session.removeAttachment(RecipientTally.KEY, State.Connection).orElseThrow();
        CompletableFuture<String> reply = refusal != null
                ? completedFuture(Transactions.refuse(transaction, refusal))
                : intake.take(session, transaction, bytes);
        session.resetState();
        CompletableFuture<String> settled = reply.whenComplete((text, failure) -> {
            transaction.abort();
            tally.close();
            bytes.discard();
        });
        ((ProtocolSessionImpl) session)
                .getProtocolTransport()
                .writeResponse(Replies.when(session, settled, Replies::of), session);
    }

    void abandon() {
        bytes.discard();
    }
}
