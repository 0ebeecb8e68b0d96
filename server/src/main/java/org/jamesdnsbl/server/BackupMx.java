package org.jamesdnsbl.server;

import java.time.Clock;
import java.util.ArrayDeque;
import java.util.Deque;
import org.apache.james.queue.api.MailQueueFactory;
import org.jamesdnsbl.core.engine.Engine;
import org.jamesdnsbl.core.settings.Folders;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.support.UserException;
import org.jamesdnsbl.server.james.Pipeline;
import org.jamesdnsbl.server.queue.SqliteMailQueueFactory;
import org.jamesdnsbl.server.smtp.SmtpServer;
import org.jamesdnsbl.server.tls.ServerCertificate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The running server. Its parts start from the disk outwards, and stop from the network inwards. */
public final class BackupMx implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(BackupMx.class);

    private final Deque<AutoCloseable> started = new ArrayDeque<>();

    private BackupMx() {}

    /** @throws UserException if it cannot start */
    public static BackupMx start(Folders folders, Settings settings) {
        BackupMx server = new BackupMx();
        try {
            server.startParts(folders, settings);
            return server;
        } catch (RuntimeException e) {
            server.close();
            throw e;
        }
    }

    private void startParts(Folders folders, Settings settings) {
        ServerCertificate certificate = new ServerCertificate(settings, folders);
        Engine engine = new Engine(folders, settings, Clock.systemUTC());
        started.push(engine);
        SqliteMailQueueFactory queues = new SqliteMailQueueFactory(engine.store());
        Pipeline pipeline = new Pipeline(engine, queues);
        SmtpServer smtp = new SmtpServer(engine, queues.createQueue(MailQueueFactory.SPOOL), certificate);
        try {
            smtp.listen();
        } catch (UserException e) {
            smtp.close();
            throw e;
        }
        engine.start();
        pipeline.start();
        started.push(pipeline);
        started.push(smtp);
    }

    @Override
    public synchronized void close() {
        while (!started.isEmpty()) {
            try {
                started.pop().close();
            } catch (Exception e) {
                LOG.error("a part did not stop cleanly", e);
            }
        }
    }
}
