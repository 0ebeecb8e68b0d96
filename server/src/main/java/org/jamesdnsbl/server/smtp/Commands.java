package org.jamesdnsbl.server.smtp;

import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.james.metrics.api.MetricFactory;
import org.apache.james.protocols.api.handler.CommandDispatcher;
import org.apache.james.protocols.api.handler.ExtensibleHandler;
import org.apache.james.protocols.api.handler.ProtocolHandler;
import org.apache.james.protocols.api.handler.ProtocolHandlerChain;
import org.apache.james.protocols.api.handler.WiringException;
import org.apache.james.protocols.smtp.SMTPSession;
import org.apache.james.protocols.smtp.core.ExpnCmdHandler;
import org.apache.james.protocols.smtp.core.HeloCmdHandler;
import org.apache.james.protocols.smtp.core.HelpCmdHandler;
import org.apache.james.protocols.smtp.core.NoopCmdHandler;
import org.apache.james.protocols.smtp.core.QuitCmdHandler;
import org.apache.james.protocols.smtp.core.RsetCmdHandler;
import org.apache.james.protocols.smtp.core.UnknownCmdHandler;
import org.apache.james.protocols.smtp.core.VrfyCmdHandler;
import org.apache.james.protocols.smtp.core.WelcomeMessageHandler;
import org.apache.james.protocols.smtp.core.esmtp.EhloCmdHandler;
import org.jamesdnsbl.core.accounts.Accounts;
import org.jamesdnsbl.core.engine.Engine;
import org.jamesdnsbl.hooks.Transactions;
import org.jamesdnsbl.server.james.NoMetrics;
import org.jamesdnsbl.server.queue.SqliteMailQueue;
import org.jamesdnsbl.server.tls.ServerCertificate;

/** The chain of SMTP handlers: James's own, except where they would block or alter a message. */
final class Commands implements ProtocolHandlerChain {
    private final List<ProtocolHandler> handlers;

    /** James asks several times for each connection. */
    private final Map<Class<?>, List<?>> byType = new ConcurrentHashMap<>();

    private Commands(List<ProtocolHandler> handlers) {
        this.handlers = handlers;
    }

    static Commands chain(Engine engine, SqliteMailQueue spool, ServerCertificate certificate) {
        MetricFactory metrics = new NoMetrics();
        QueueIds ids = new QueueIds(engine.clock());
        Commands chain = new Commands(List.of(
                new WelcomeMessageHandler(),
                new CommandDispatcher<SMTPSession>(),
                new Transactions(engine, session -> ids.next()),
                new EhloCmdHandler(metrics),
                new HeloCmdHandler(metrics),
                new SenderHandler(metrics),
                new SizeLimit(engine.store()),
                new RecipientHandler(engine.settings(), metrics),
                new DataHandler(engine, spool),
                new StartTlsHandler(certificate),
                new AuthHandler(new Accounts(engine.folders().data())),
                new EtrnHandler(engine.forwarder()),
                new RsetCmdHandler(),
                new NoopCmdHandler(),
                new QuitCmdHandler(metrics),
                new VrfyCmdHandler(),
                new ExpnCmdHandler(),
                new HelpCmdHandler(),
                new UnknownCmdHandler(metrics)));
        for (ExtensibleHandler handler : chain.getHandlers(ExtensibleHandler.class)) {
            for (Class<?> extension : handler.getMarkerInterfaces()) {
                try {
                    handler.wireExtensions(extension, chain.getHandlers(extension));
                } catch (WiringException e) {
                    throw new IllegalStateException(e);
                }
            }
        }
        return chain;
    }

    @Override
    @SuppressWarnings({"unchecked", "JdkObsolete", "NonApiType"}) // James's interface asks for a LinkedList.
    public <T> LinkedList<T> getHandlers(Class<T> type) {
        return new LinkedList<>((List<T>) byType.computeIfAbsent(
                type, wanted -> handlers.stream().filter(wanted::isInstance).toList()));
    }

    @Override
    public <T> Optional<T> getFirstHandler(Class<T> type) {
        return Optional.ofNullable(getHandlers(type).peekFirst());
    }

    @Override
    public void destroy() {
        handlers.forEach(ProtocolHandler::destroy);
    }
}
