package org.jamesdnsbl.server.log;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.core.spi.ContextAwareBase;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Commands log only warnings, and at once; {@code serve} logs more, and in the background. */
public final class LogSetup extends ContextAwareBase implements Configurator {
    private static final StderrAppender STDERR = new StderrAppender();

    @Override
    public ExecutionStatus configure(LoggerContext loggers) {
        STDERR.setContext(loggers);
        STDERR.start();
        loggers.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(STDERR);
        loggers.getLogger(Logger.ROOT_LOGGER_NAME).setLevel(Level.WARN);
        // At any lower level dnsjava logs the names that it asks, access keys included.
        loggers.getLogger("org.xbill").setLevel(Level.ERROR);
        // It logs a wrong pipeline with a stack trace, before we report that in one line.
        loggers.getLogger("org.apache.james.mailetcontainer.lib.AbstractStateMailetProcessor")
                .setLevel(Level.OFF);
        // It warns of every flaw in a stranger's attachment.
        loggers.getLogger("org.apache.pdfbox").setLevel(Level.OFF);
        return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
    }

    /** @param level 0 for warnings, 1 for decisions too, 2 for our details, 3 or more for James's notes as well */
    public static void forServer(int level) {
        LoggerContext loggers = (LoggerContext) LoggerFactory.getILoggerFactory();
        loggers.getLogger("org.jamesdnsbl").setLevel(level == 0 ? Level.WARN : level == 1 ? Level.INFO : Level.DEBUG);
        loggers.getLogger("org.apache.james").setLevel(level < 3 ? Level.WARN : Level.INFO);
        // Stock mailets such as LogMessage are put in a pipeline to be heard.
        loggers.getLogger("org.apache.james.transport").setLevel(level == 0 ? Level.WARN : Level.INFO);
        STDERR.writeInBackground();
    }

    /** For commands that report their findings themselves. */
    public static void errorsOnly() {
        ((LoggerContext) LoggerFactory.getILoggerFactory())
                .getLogger(Logger.ROOT_LOGGER_NAME)
                .setLevel(Level.ERROR);
    }

    /** Writes what is still waiting. */
    public static void flush() {
        STDERR.flush();
    }
}
