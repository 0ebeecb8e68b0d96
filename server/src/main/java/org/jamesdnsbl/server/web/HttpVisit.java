package org.jamesdnsbl.server.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.handler.codec.http.TooLongHttpHeaderException;
import io.netty.handler.codec.http.TooLongHttpLineException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jamesdnsbl.admin.Gate;
import org.jamesdnsbl.admin.Portal;
import org.jamesdnsbl.admin.Viewer;
import org.jamesdnsbl.admin.WebReply;
import org.jamesdnsbl.admin.WebRequest;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One connection: its request, and the answer to it. */
final class HttpVisit extends SimpleChannelInboundHandler<FullHttpRequest> {
    private static final Logger LOG = LoggerFactory.getLogger(HttpVisit.class);
    private static final Duration TO_ASK = Duration.ofSeconds(10);
    private static final Duration TO_BE_ANSWERED = Duration.ofMinutes(2);
    private static final Duration TO_TAKE_A_PIECE = Duration.ofSeconds(30);
    private static final Duration THROTTLE = Duration.ofMillis(250);
    private static final int PIECE_BYTES = 64 << 10;
    /** The most of a download that the queue has in memory at a time. */
    private static final int DOWNLOAD_BYTES = 1 << 20;

    private static final int MAX_PARAMETERS = 32;

    private final Channel channel;
    private final Portal portal;
    private final Gate gate;
    private final RequestTurns turns;
    private final Runnable admitted;
    private @Nullable Future<?> deadline;
    private boolean asked;
    private volatile boolean headOnly;

    HttpVisit(Channel channel, Portal portal, Gate gate, RequestTurns turns, Runnable admitted) {
        this.channel = channel;
        this.portal = portal;
        this.gate = gate;
        this.turns = turns;
        this.admitted = admitted;
        allow(TO_ASK);
        channel.closeFuture().addListener(closed -> allow(Duration.ZERO));
    }

    private synchronized void allow(Duration time) {
        if (deadline != null) {
            deadline.cancel(false);
        }
        deadline = channel.isOpen()
                ? channel.eventLoop().schedule(() -> channel.close(), time.toMillis(), TimeUnit.MILLISECONDS)
                : null;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, FullHttpRequest http) {
        if (asked) {
            context.channel().config().setAutoRead(false);
            return;
        }
        asked = true;
        allow(TO_BE_ANSWERED);
        Throwable flaw = http.decoderResult().cause();
        if (flaw != null) {
            int status = flaw instanceof TooLongHttpLineException
                    ? 414
                    : flaw instanceof TooLongHttpHeaderException ? 431 : 400;
            send(
                    WebReply.error(status, status == 400 ? "this is not HTTP" : "the request is too long"),
                    channel.eventLoop());
            return;
        }
        headOnly = http.method().name().equals("HEAD");
        WebRequest request;
        try {
            request = translate(http);
        } catch (IllegalArgumentException e) {
            send(WebReply.error(400, "the request has a broken percent escape"), channel.eventLoop());
            return;
        }
        portal.health(request)
                .ifPresentOrElse(
                        reply -> send(reply, channel.eventLoop()),
                        () -> admit(request, http.headers().get(HttpHeaderNames.AUTHORIZATION)));
    }

    private static WebRequest translate(FullHttpRequest http) {
        // A proxy may send the whole URL (RFC 9112, 3.2.2).
        QueryStringDecoder uri = new QueryStringDecoder(
                http.uri().replaceFirst("^(?i)https?://[^/]*", ""), UTF_8, true, MAX_PARAMETERS, true);
        Map<String, String> parameters = new HashMap<>();
        uri.parameters().forEach((name, values) -> parameters.put(name, values.get(0)));
        if (HttpHeaderValues.APPLICATION_X_WWW_FORM_URLENCODED.contentEqualsIgnoreCase(HttpUtil.getMimeType(http))) {
            new QueryStringDecoder(http.content().toString(UTF_8), UTF_8, false, MAX_PARAMETERS, true)
                    .parameters()
                    .forEach((name, values) -> parameters.putIfAbsent(name, values.get(0)));
        }
        return new WebRequest(http.method().name(), uri.path(), parameters);
    }

    private void admit(WebRequest request, @Nullable String authorization) {
        Optional<Viewer> viewer = gate.admit(authorization);
        if (viewer.isEmpty()) {
            WebReply refusal =
                    gate.turnAway(request, authorization, ((InetSocketAddress) channel.remoteAddress()).getAddress());
            long pause = refusal.status() == HttpResponseStatus.TOO_MANY_REQUESTS.code() ? THROTTLE.toMillis() : 0;
            Future<?> later = channel.eventLoop()
                    .schedule(() -> send(refusal, channel.eventLoop()), pause, TimeUnit.MILLISECONDS);
            channel.closeFuture().addListener(closed -> later.cancel(false));
            return;
        }
        turns.open(viewer.get())
                .ifPresentOrElse(
                        turn -> {
                            admitted.run();
                            channel.closeFuture().addListener(closed -> turn.end());
                            turn.run(() -> answer(viewer.get(), request, turn));
                        },
                        () -> send(busy(), channel.eventLoop()));
    }

    private void answer(Viewer viewer, WebRequest request, RequestTurns.Turn turn) {
        if (channel.isOpen()) {
            WebReply reply = portal.answer(viewer, request);
            long size = reply.body().size();
            boolean download = reply.headers().containsKey("Content-Disposition");
            send(
                    size <= PIECE_BYTES || turn.keep(download ? Math.min(size, DOWNLOAD_BYTES) : size) ? reply : busy(),
                    turn::run);
        }
    }

    private static WebReply busy() {
        return WebReply.error(429, "too many of your requests are open").with("Retry-After", "1");
    }

    /** @param reader where the body may be read; this is called there too */
    private void send(WebReply reply, Executor reader) {
        HttpResponse head = new DefaultHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.valueOf(reply.status()));
        reply.headers().forEach(head.headers()::set);
        head.headers().set("Content-Length", reply.body().size()).set("Connection", "close");
        try {
            InputStream body =
                    headOnly ? InputStream.nullInputStream() : reply.body().open();
            channel.write(head);
            sendPiece(body, reader);
        } catch (IOException e) {
            fail(e);
        }
    }

    /** The next piece is read only once the client has taken this one, so a slow client holds no thread. */
    private void sendPiece(InputStream body, Executor reader) {
        try {
            byte[] piece = body.readNBytes(PIECE_BYTES);
            allow(TO_TAKE_A_PIECE);
            if (piece.length < PIECE_BYTES) {
                body.close();
                channel.write(new DefaultHttpContent(Unpooled.wrappedBuffer(piece)));
                channel.writeAndFlush(LastHttpContent.EMPTY_LAST_CONTENT).addListener(ChannelFutureListener.CLOSE);
                return;
            }
            channel.writeAndFlush(new DefaultHttpContent(Unpooled.wrappedBuffer(piece)))
                    .addListener(written -> {
                        if (written.isSuccess()) {
                            allow(TO_BE_ANSWERED);
                            reader.execute(() -> sendPiece(body, reader));
                        }
                    });
        } catch (IOException | RuntimeException e) {
            fail(e);
        }
    }

    /** A client may close its side once it has asked, as nc does. */
    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event instanceof ChannelInputShutdownEvent && !asked) {
            channel.close();
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        fail(cause);
    }

    /** A download of mail that has gone out meanwhile ends here too: short of its length, so the client can tell. */
    private void fail(Throwable cause) {
        LOG.debug("closing the admin connection of {}", channel.remoteAddress(), cause);
        channel.close();
    }
}
