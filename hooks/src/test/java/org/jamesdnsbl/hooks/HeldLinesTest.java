package org.jamesdnsbl.hooks;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Against a James that, like 3.9, has not installed TLS yet when it returns from STARTTLS. */
class HeldLinesTest {
    private final HeldLines lines = new HeldLines(() -> false);
    private final List<Object> obeyed = new ArrayList<>();
    private final EmbeddedChannel channel = new EmbeddedChannel(lines, new ChannelInboundHandlerAdapter() {
        @Override
        public void channelRead(ChannelHandlerContext context, Object line) {
            obeyed.add(line);
            if (line.equals("RCPT")) {
                lines.begin();
            } else if (line.equals("STARTTLS")) {
                lines.dropPlainText();
            }
        }
    });

    @Test
    void linesBehindAnOutstandingReplyWaitAndKeepTheirOrder() {
        channel.writeInbound("RCPT", "NOOP", "RCPT", "DATA");
        assertThat(obeyed).containsExactly("RCPT");
        lines.resume(() -> obeyed.add("250"));
        channel.runPendingTasks();
        assertThat(obeyed).containsExactly("RCPT", "250", "NOOP", "RCPT");
    }

    @Test
    void plainTextBehindStartTlsIsDroppedWhetherItWasHeldOrComesLate() {
        channel.writeInbound("RCPT", "STARTTLS", "held in clear");
        lines.resume(() -> {});
        channel.runPendingTasks();
        channel.writeInbound("late in clear");
        assertThat(channel.config().isAutoRead()).isTrue();

        channel.pipeline().fireUserEventTriggered(SslHandshakeCompletionEvent.SUCCESS);
        channel.writeInbound("EHLO");

        assertThat(obeyed).containsExactly("RCPT", "STARTTLS", "EHLO");
    }
}
