package org.jamesdnsbl.server.smtp;

import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.james.metrics.api.MetricFactory;
import org.apache.james.protocols.api.handler.ExtensibleHandler;
import org.apache.james.protocols.api.handler.ProtocolHandler;
import org.apache.james.protocols.api.handler.ProtocolHandlerChain;
import org.apache.james.protocols.api.handler.WiringException;
import org.apache.james.protocols.smtp.core.ExpnCmdHandler;
import org.apache.james.protocols.smtp.core.HeloCmdHandler;
import org.apache.james.protocols.smtp.core.HelpCmdHandler;
import org.apache.james.protocols.smtp.core.NoopCmdHandler;
import org.apache.james.protocols.smtp.core.QuitCmdHandler;
import org.apache.james.protocols.smtp.core.RsetCmdHandler;
import org.apache.james.protocols.smtp.core.UnknownCmdHandler;
import org.apache.james.protocols.smtp.core.WelcomeMessageHandler;
import org.apache.james.protocols.smtp.core.esmtp.EhloCmdHandler;
import org.jamesdnsbl.core.accounts.Accounts;
import org.jamesdnsbl.core.engine.Engine;
import org.jamesdnsbl.hooks.QueueIds;
import org.jamesdnsbl.hooks.Transactions;
import org.jamesdnsbl.server.james.NoMetrics;
import org.jamesdnsbl.server.tls.ServerCertificate;

/** The chain of SMTP handlers: James's own, except where they would block, alter a message or refuse good mail. */
final class Commands implements ProtocolHandlerChain {
    private final List<ProtocolHandler> handlers;

    /** James asks several times for each connection. */
    private final Map<Class<?>, List<?>> byType = new ConcurrentHashMap<>();

    private Commands(List<ProtocolHandler> handlers) {
        this.handlers = handlers;
    }

    static Commands chain(Engine engine, Intake intake, ServerCertificate certificate) {
        MetricFactory metrics = new NoMetrics();
        QueueIds ids = new QueueIds(engine.clock());
        Transactions transactions = new Transactions(engine, session -> ids.next());
        AuthHandler logins = new AuthHandler(new Accounts(engine.folders().data()));
        Commands chain = new Commands(List.of(
                new WelcomeMessageHandler(),
                new CommandSplitter(),
                transactions,
                new EhloCmdHandler(metrics),
                new HeloCmdHandler(metrics),
                new SenderHandler(engine.store(), transactions, logins),
                new RecipientHandler(engine.settings(), engine.informants().dns()),
                new DataHandler(engine, intake),
                new StartTlsHandler(certificate),
                logins,
                new EtrnHandler(engine.forwarder()),
                new RsetCmdHandler(),
                new NoopCmdHandler(),
                new QuitCmdHandler(metrics),
                new VrfyHandler(),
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
