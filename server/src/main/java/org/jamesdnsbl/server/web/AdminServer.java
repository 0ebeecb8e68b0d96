package org.jamesdnsbl.server.web;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpRequestDecoder;
import io.netty.handler.codec.http.HttpResponseEncoder;
import java.net.InetSocketAddress;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jamesdnsbl.admin.Gate;
import org.jamesdnsbl.admin.Portal;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.engine.Engine;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.Threads;
import org.jamesdnsbl.core.support.UserException;
import org.slf4j.LoggerFactory;

/** Listens on {@code admin.listen}. */
public final class AdminServer implements AutoCloseable {
    private static final int MAX_STRANGERS = 256;
    private static final int MAX_LINE_BYTES = 8192;
    private static final int MAX_HEADER_BYTES = 16_384;
    private static final int MAX_BODY_BYTES = 8192;

    private final EventLoopGroup network = new NioEventLoopGroup(1, Threads.named("http"));
    private final RequestTurns turns = new RequestTurns();
    private final Portal portal;
    private final Gate gate;
    /** Connections that have shown no good token, oldest first. */
    private final Set<Channel> strangers = new LinkedHashSet<>();

    private AdminServer(Engine engine, OperatorToken token) {
        portal = new Portal(engine);
        gate = new Gate(engine.folders().data(), token::matches);
    }

    /** @throws UserException if the address cannot be listened on */
    public static AdminServer listen(Endpoint address, Engine engine) {
        AdminServer server =
                new AdminServer(engine, new OperatorToken(engine.folders().data()));
        ChannelFuture bound = new ServerBootstrap()
                .group(server.network)
                .channel(NioServerSocketChannel.class)
                .childOption(ChannelOption.ALLOW_HALF_CLOSURE, true)
                .childHandler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        server.welcome(channel);
                    }
                })
                .bind(new InetSocketAddress(address.host(), address.port()))
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            server.close();
            throw new UserException(
                    "admin.listen: cannot listen on " + address + ": " + Failures.describe(bound.cause()),
                    bound.cause());
        }
        LoggerFactory.getLogger(AdminServer.class)
                .info(
                        "the status page is at http://{}{}/ and its token in {}",
                        address,
                        Portal.BASE,
                        engine.folders().data().resolve("admin.token"));
        return server;
    }

    /** An honest client is a stranger for a millisecond, so closing the oldest hits those who dawdle. */
    private void welcome(Channel channel) {
        if (strangers.size() >= MAX_STRANGERS) {
            Channel oldest = strangers.iterator().next();
            strangers.remove(oldest);
            oldest.close();
        }
        strangers.add(channel);
        channel.closeFuture().addListener(closed -> strangers.remove(channel));
        channel.pipeline()
                .addLast(
                        new HttpRequestDecoder(new HttpDecoderConfig()
                                .setMaxInitialLineLength(MAX_LINE_BYTES)
                                .setMaxHeaderSize(MAX_HEADER_BYTES)),
                        new HttpResponseEncoder(),
                        new HttpObjectAggregator(MAX_BODY_BYTES, true),
                        new HttpVisit(channel, portal, gate, turns, () -> strangers.remove(channel)));
    }

    @Override
    public void close() {
        turns.close();
        network.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(2, TimeUnit.SECONDS);
    }
}
