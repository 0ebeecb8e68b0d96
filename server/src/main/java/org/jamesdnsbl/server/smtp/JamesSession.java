package org.jamesdnsbl.server.smtp;

import io.netty.channel.ChannelHandlerContext;
import java.net.InetSocketAddress;
import org.apache.james.protocols.api.Protocol;
import org.apache.james.protocols.api.ProtocolSession;
import org.apache.james.protocols.api.ProxyInformation;
import org.apache.james.protocols.netty.BasicChannelInboundHandler;
import org.apache.james.protocols.netty.NettyProtocolTransport;
import org.apache.james.protocols.netty.ProtocolMDCContextFactory;
import org.apache.james.protocols.smtp.SMTPSession;
import org.apache.james.util.MDCBuilder;
import org.jamesdnsbl.hooks.Pause;
import org.jamesdnsbl.server.tls.ServerCertificate;

/** James's handler for one connection, told who the client is and how to pause. */
final class JamesSession extends BasicChannelInboundHandler {
    /** James's own logging context asks DNS for the client's name, and is built anew for every line. */
    private static final ProtocolMDCContextFactory NO_LOGGING_CONTEXT = new ProtocolMDCContextFactory() {
        @Override
        public MDCBuilder onBound(Protocol protocol, ChannelHandlerContext context) {
            return MDCBuilder.create();
        }

        @Override
        public MDCBuilder withContext(ProtocolSession session) {
            return MDCBuilder.create();
        }
    };

    private final ServerCertificate certificate;
    private final SmtpInput input;
    private final InetSocketAddress client;

    JamesSession(Protocol protocol, ServerCertificate certificate, SmtpInput input, InetSocketAddress client) {
        super(NO_LOGGING_CONTEXT, protocol, certificate, false);
        this.certificate = certificate;
        this.input = input;
        this.client = client;
    }

    static SmtpInput input(SMTPSession session) {
        return (SmtpInput) session.getAttachment(Pause.KEY, ProtocolSession.State.Connection)
                .orElseThrow();
    }

    @Override
    protected ProtocolSession createSession(ChannelHandlerContext context) {
        ProtocolSession session = protocol.newSession(new NettyProtocolTransport(context.channel(), secure, false) {
            @Override
            protected void writeToClient(byte[] reply, ProtocolSession same, boolean startTls) {
                input.send(reply);
                if (startTls) {
                    input.startTls();
                    context.pipeline().addFirst(certificate.handshake(context.channel(), input.client()));
                }
            }

            @Override
            public boolean isTLSStarted() {
                return input.isEncrypted();
            }
        });
        if (!client.equals(session.getRemoteAddress())) {
            session.setProxyInformation(new ProxyInformation(client, session.getLocalAddress()));
        }
        session.setAttachment(Pause.KEY, input, ProtocolSession.State.Connection);
        return session;
    }
}
