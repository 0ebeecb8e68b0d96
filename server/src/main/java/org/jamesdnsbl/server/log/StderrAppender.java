package org.jamesdnsbl.server.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.UnsynchronizedAppenderBase;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.locks.LockSupport;
import org.jamesdnsbl.core.support.Threads;
import org.jspecify.annotations.Nullable;

/** One line for each event. In the background it writes in batches, so that a slow reader of the log stalls no client. */
final class StderrAppender extends UnsynchronizedAppenderBase<ILoggingEvent> {
    private static final Duration BATCH_PAUSE = Duration.ofMillis(20);

    private final WaitingLines waiting = new WaitingLines();
    private volatile @Nullable Thread writer;
    private volatile boolean writerIdle;

    synchronized void writeInBackground() {
        if (writer == null) {
            Thread thread = Threads.named("log").newThread(this::writeForever);
            writer = thread;
            thread.start();
        }
    }

    @Override
    protected void append(ILoggingEvent event) {
        waiting.add(event);
        if (writer == null) {
            flush();
        } else if (writerIdle) {
            LockSupport.unpark(writer);
        }
    }

    private void writeForever() {
        while (true) {
            flush();
            LockSupport.parkNanos(BATCH_PAUSE.toNanos());
            writerIdle = true;
            if (waiting.isEmpty()) {
                LockSupport.park();
            }
            writerIdle = false;
        }
    }

    synchronized void flush() {
        WaitingLines.Batch batch = waiting.takeAll();
        StringBuilder text = new StringBuilder();
        long second = 0;
        String time = "";
        for (ILoggingEvent event : batch.events()) {
            if (event.getTimeStamp() / 1000 != second) {
                second = event.getTimeStamp() / 1000;
                time = Instant.ofEpochSecond(second).toString();
            }
            text.append(time)
                    .append(' ')
                    .append(event.getLevel())
                    .append(' ')
                    .append(event.getFormattedMessage().replace('\r', ' ').replace('\n', ' '))
                    .append('\n');
            if (event.getThrowableProxy() != null) {
                text.append(ThrowableProxyUtil.asString(event.getThrowableProxy()))
                        .append('\n');
            }
        }
        long lost = batch.dropped();
        if (lost > 0) {
            text.append(time)
                    .append(" WARN ")
                    .append(lost)
                    .append(" log lines were dropped, because stderr was read too slowly\n");
        }
        System.err.writeBytes(text.toString().getBytes(UTF_8));
        System.err.flush();
    }
}
