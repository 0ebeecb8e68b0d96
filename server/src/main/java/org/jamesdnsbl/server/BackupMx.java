package org.jamesdnsbl.server;

import java.time.Clock;
import java.util.ArrayDeque;
import java.util.Deque;
import org.apache.james.queue.api.MailQueueFactory;
import org.jamesdnsbl.core.engine.Engine;
import org.jamesdnsbl.core.settings.Folders;
import org.jamesdnsbl.core.settings.Setting;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.server.james.Pipeline;
import org.jamesdnsbl.server.queue.SqliteMailQueueFactory;
import org.jamesdnsbl.server.smtp.SmtpServer;
import org.jamesdnsbl.server.tls.ServerCertificate;
import org.jamesdnsbl.server.web.AdminServer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The running server. Its parts start from the disk outwards, and stop from the network inwards. */
public final class BackupMx implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(BackupMx.class);

    private final Deque<AutoCloseable> parts;
    private final Engine engine;
    private final SmtpServer smtp;

    private BackupMx(Folders folders, Settings settings, Deque<AutoCloseable> parts) {
        this.parts = parts;
        ServerCertificate certificate = new ServerCertificate(settings, folders);
        engine = new Engine(folders, settings, Clock.systemUTC());
        parts.push(engine);
        SqliteMailQueueFactory queues = new SqliteMailQueueFactory(engine.store());
        Pipeline pipeline = new Pipeline(engine, queues);
        parts.push(pipeline);
        settings.get(Setting.ADMIN_LISTEN).ifPresent(address -> parts.push(AdminServer.listen(address, engine)));
        smtp = new SmtpServer(engine, queues.createQueue(MailQueueFactory.SPOOL), pipeline.isBuiltIn(), certificate);
        parts.push(smtp);
        smtp.listen();
        engine.start();
        pipeline.start();
    }

    /** @throws UserException if it cannot start */
    public static BackupMx start(Folders folders, Settings settings) {
        Deque<AutoCloseable> parts = new ArrayDeque<>();
        try {
            return new BackupMx(folders, settings, parts);
        } catch (RuntimeException e) {
            stop(parts);
            throw e;
        }
    }

    public Engine engine() {
        return engine;
    }

    public int smtpPort() {
        return smtp.port();
    }

    @Override
    public void close() {
        stop(parts);
    }

    private static void stop(Deque<AutoCloseable> parts) {
        while (!parts.isEmpty()) {
            try {
                parts.pop().close();
            } catch (Exception e) {
                LOG.error("a part did not stop cleanly", e);
            }
        }
    }
}
