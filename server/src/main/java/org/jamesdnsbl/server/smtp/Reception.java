package org.jamesdnsbl.server.smtp;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.netty.buffer.ByteBuf;
import java.util.concurrent.CompletableFuture;
import org.apache.james.protocols.api.ProtocolSessionImpl;
import org.apache.james.protocols.smtp.SMTPSession;
import org.jamesdnsbl.core.decision.Transaction;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.hooks.Pause;
import org.jamesdnsbl.hooks.Replies;
import org.jamesdnsbl.hooks.Transactions;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One message between the 354 and its final dot. Touched on the connection's thread only. */
final class Reception {
    static final String ACCEPTED = "250 2.6.0 queued as ";

    private static final Logger LOG = LoggerFactory.getLogger(Reception.class);
    private static final int BLOCK_BYTES = 64 << 10;

    /** A message that is too large is read to its end, so that the client hears why; but not for ever. */
    private static final long MAX_BYTES_BEYOND_LIMIT = 100L << 20;

    private static final ThreadLocal<byte[]> BLOCK = ThreadLocal.withInitial(() -> new byte[BLOCK_BYTES]);

    private final SMTPSession session;
    private final IncomingBytes bytes;
    private final MemoryBudget budget;
    private final Intake intake;
    private final DataDecoder decoder = new DataDecoder();
    private long size;
    private @Nullable String refusal;

    Reception(SMTPSession session, IncomingBytes bytes, MemoryBudget budget, Intake intake) {
        this.session = session;
        this.bytes = bytes;
        this.budget = budget;
        this.intake = intake;
    }

    /** Takes some or all of the input. True once the message has ended. */
    boolean read(ByteBuf input) {
        byte[] block = BLOCK.get();
        int length = Math.min(input.readableBytes(), block.length);
        input.getBytes(input.readerIndex(), block, 0, length);
        input.skipBytes(decoder.decode(block, 0, length));
        size += decoder.produced();
        long limit = session.getConfiguration().getMaxMessageSize();
        if (size > limit + MAX_BYTES_BEYOND_LIMIT) {
            JamesSession.input(session).hangUp(SizeLimit.tooLarge(limit));
        }
        String fault = size > limit ? SizeLimit.tooLarge(limit) : decoder.fault();
        if (fault != null || budget.isSpent()) {
            refuse(fault != null ? fault : SizeLimit.NO_ROOM);
        }
        if (refusal == null) {
            bytes.append(block, decoder.produced());
        }
        if (!decoder.hasEnded() && bytes.shouldSpill()) {
            spill();
        }
        return decoder.hasEnded();
    }

    private void spill() {
        Pause pause = JamesSession.input(session);
        pause.begin();
        bytes.spill()
                .whenComplete((done, failure) -> pause.resume(() -> {
                    if (failure != null) {
                        LOG.error("an incoming message cannot be written to disk: {}", Failures.describe(failure));
                        refuse(SizeLimit.NO_ROOM);
                    }
                }));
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
        CompletableFuture<String> reply = refusal != null
                ? completedFuture(Intake.refused(transaction, refusal))
                : intake.take(session, transaction, bytes);
        session.resetState();
        CompletableFuture<String> settled = reply.whenComplete((text, failure) -> {
            transaction.abort();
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
