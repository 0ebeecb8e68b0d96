package org.jamesdnsbl.core.queue;

import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jamesdnsbl.core.sqlite.Sqlite;
import org.jamesdnsbl.core.support.Failures;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteErrorCode;

/** Whether the store works. The log hears once when it stops working, and once when it works again. */
final class StoreHealth {
    private static final Logger LOG = LoggerFactory.getLogger(StoreHealth.class);
    /** On a nearly full disk small writes succeed between the failures, and must not count as recovery. */
    private static final long QUIET_NANOS = TimeUnit.SECONDS.toNanos(3);

    private final Path file;
    private volatile @Nullable String fault;
    private volatile boolean corrupt;
    private long lastFailure;

    StoreHealth(Path file) {
        this.file = file;
    }

    synchronized void failed(Throwable failure) {
        lastFailure = System.nanoTime();
        boolean newlyCorrupt = !corrupt && failure instanceof SQLException disk && isCorruption(disk);
        if (fault == null || newlyCorrupt) {
            fault = failure instanceof SQLException disk
                    ? Sqlite.failure(file, disk).getMessage()
                    : file + ": " + Failures.describe(failure);
            corrupt |= newlyCorrupt;
            LOG.error("{}. New mail is deferred, and no waiting mail is lost", fault);
            LOG.debug("the store's failure", failure);
        }
    }

    private static boolean isCorruption(SQLException failure) {
        int code = failure.getErrorCode() & 0xFF;
        return code == SQLiteErrorCode.SQLITE_CORRUPT.code || code == SQLiteErrorCode.SQLITE_NOTADB.code;
    }

    /** Whether a successful write would now end the fault. */
    synchronized boolean mayHaveRecovered() {
        return fault != null && !corrupt && System.nanoTime() - lastFailure > QUIET_NANOS;
    }

    synchronized void wrote() {
        if (mayHaveRecovered()) {
            fault = null;
            LOG.info("{}: the store can be written again", file);
        }
    }

    /** A corrupt file may accept a write and never give it back, so it gets no more mail. */
    boolean isCorrupt() {
        return corrupt;
    }

    Optional<String> fault() {
        return Optional.ofNullable(fault);
    }
}
