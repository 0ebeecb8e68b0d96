package org.jamesdnsbl.server.smtp;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import org.jamesdnsbl.core.settings.Setting;
import org.jamesdnsbl.core.settings.Settings;

/** Reads our own replies, and hangs up on a client whose commands lead nowhere. An accepted message clears its record. */
final class Conduct extends ChannelOutboundHandlerAdapter {
    /** Replies to NOOP, RSET, EHLO and the like since the last one about a recipient. */
    static final int MAX_IDLE_COMMANDS = 200;

    /** Refusals in all. It leaves room for a client that pipelines far more than {@code smtp.max_recipients}. */
    static final int MAX_REFUSALS = 10_000;

    private static final ByteBuf RECIPIENT_ACCEPTED = ascii("250 2.1.5");
    private static final ByteBuf MESSAGE_ACCEPTED = ascii(Reception.ACCEPTED);

    private final SmtpInput input;
    private final int maxErrors;

    private int errors;
    private int refusals;
    private int idleCommands;

    Conduct(SmtpInput input, Settings settings) {
        this.input = input;
        this.maxErrors = settings.get(Setting.SMTP_MAX_ERRORS);
    }

    private static ByteBuf ascii(String text) {
        return Unpooled.wrappedBuffer(text.getBytes(US_ASCII));
    }

    @Override
    public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
        if (message instanceof ByteBuf reply && reply.isReadable(3)) {
            count(reply);
        }
        context.write(message, promise);
        if (errors >= maxErrors) {
            input.hangUp("421 4.7.0 too many errors");
        } else if (refusals > MAX_REFUSALS) {
            input.hangUp("421 4.7.0 too many refused recipients");
        } else if (idleCommands > MAX_IDLE_COMMANDS) {
            input.hangUp("421 4.7.0 too many commands without any mail");
        }
    }

    private void count(ByteBuf reply) {
        int start = reply.readerIndex();
        int code = (reply.getByte(start) - '0') * 100
                + (reply.getByte(start + 1) - '0') * 10
                + (reply.getByte(start + 2) - '0');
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

    private static boolean startsWith(ByteBuf reply, ByteBuf start) {
        return reply.isReadable(start.readableBytes())
                && ByteBufUtil.equals(reply, reply.readerIndex(), start, 0, start.readableBytes());
    }
}
