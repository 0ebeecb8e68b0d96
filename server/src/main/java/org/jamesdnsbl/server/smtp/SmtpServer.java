package org.jamesdnsbl.server.smtp;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollEventLoopGroup;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.util.concurrent.ImmediateEventExecutor;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.apache.james.protocols.netty.HandlerConstants;
import org.apache.james.protocols.smtp.SMTPProtocol;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.engine.Engine;
import org.jamesdnsbl.core.settings.Setting;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.Threads;
import org.jamesdnsbl.core.support.UserException;
import org.jamesdnsbl.server.queue.SqliteMailQueue;
import org.jamesdnsbl.server.tls.ServerCertificate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Listens, and puts each admitted connection's handlers together. */
public final class SmtpServer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(SmtpServer.class);
    private static final int THREADS = Math.min(8, Runtime.getRuntime().availableProcessors());
    private static final int BACKLOG = 16_384;
    private static final Duration SHUTDOWN_GRACE = Duration.ofSeconds(10);

    private final Settings settings;
    private final ServerCertificate certificate;
    private final SMTPProtocol protocol;
    private final Admission admission;
    private final ClientBudget pipelinedBytes = ClientBudget.of(32L << 20, 10);
    private final EventLoopGroup threads = Epoll.isAvailable()
            ? new EpollEventLoopGroup(THREADS, Threads.named("smtp"))
            : new NioEventLoopGroup(THREADS, Threads.named("smtp"));
    private final List<Channel> listeners = new ArrayList<>();
    private final ChannelGroup connections = new DefaultChannelGroup(ImmediateEventExecutor.INSTANCE);

    public SmtpServer(Engine engine, SqliteMailQueue spool, ServerCertificate certificate) {
        this(engine, spool, false, certificate);
    }

    /** @param mayBypassSpool whether routed mail that has passed every check may go straight to the forwarder */
    public SmtpServer(Engine engine, SqliteMailQueue spool, boolean mayBypassSpool, ServerCertificate certificate) {
        this.settings = engine.settings();
        this.certificate = certificate;
        this.protocol = new SMTPProtocol(
                Commands.chain(engine, new Intake(engine, spool, mayBypassSpool), certificate),
                new SmtpOptions(settings));
        this.admission = new Admission(settings, this::serve);
    }

    /** @throws UserException if an address cannot be listened on */
    public void listen() {
        ServerBootstrap bootstrap = new ServerBootstrap()
                .group(threads)
                .channel(Epoll.isAvailable() ? EpollServerSocketChannel.class : NioServerSocketChannel.class)
                .option(ChannelOption.SO_BACKLOG, BACKLOG)
                .option(ChannelOption.SO_REUSEADDR, true)
                .childOption(ChannelOption.ALLOW_HALF_CLOSURE, true)
                .childHandler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        connections.add(channel);
                        admission.consider(channel);
                    }
                });
        if (settings.get(Setting.SMTP_LISTEN).isEmpty()) {
            throw new UserException("smtp.listen: found nothing, expected an address such as 127.0.0.1:2525");
        }
        for (Endpoint address : settings.get(Setting.SMTP_LISTEN)) {
            ChannelFuture bound = bootstrap
                    .bind(new InetSocketAddress(address.host(), address.port()))
                    .awaitUninterruptibly();
            if (!bound.isSuccess()) {
                throw new UserException(
                        "smtp.listen: cannot listen on " + address + ": " + Failures.describe(bound.cause()));
            }
            listeners.add(bound.channel());
            LOG.info("listening for SMTP on {}", address);
        }
    }

    private void serve(Channel channel, InetSocketAddress client) {
        Conduct conduct = new Conduct(settings.get(Setting.SMTP_MAX_ERRORS));
        SmtpInput input = new SmtpInput(
                channel, client.getAddress(), settings.get(Setting.SMTP_IDLE_TIMEOUT), pipelinedBytes, conduct);
        channel.pipeline()
                .addLast(HandlerConstants.FRAMER, input)
                .addLast(HandlerConstants.CORE_HANDLER, new JamesSession(protocol, certificate, input, client));
    }

    /** The port of the first address. */
    public int port() {
        return ((InetSocketAddress) listeners.get(0).localAddress()).getPort();
    }

    /** Stops listening, lets outstanding replies go out, and tells every client to come back later. */
    @Override
    public void close() {
        listeners.forEach(listener -> listener.close().awaitUninterruptibly());
        connections.forEach(connection ->
                SmtpInput.dismiss(connection, "421 4.3.2 shutting down; try again later", SHUTDOWN_GRACE));
        connections.newCloseFuture().awaitUninterruptibly(SHUTDOWN_GRACE.toMillis());
        threads.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
    }
}
