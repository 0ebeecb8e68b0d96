package org.jamesdnsbl.server.smtp;

import com.google.common.primitives.Longs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps clients from using up the file descriptors that the stores, DNS and the way to the primaries need. */
final class Descriptors {
    private static final Logger LOG = LoggerFactory.getLogger(Descriptors.class);
    private static final Path PROCESS_LIMITS = Path.of("/proc/self/limits");
    private static final String OPEN_FILES = "Max open files";
    private static final int MAX_RESERVE = 4096;

    private Descriptors() {}

    /** As many as are wanted, or as {@code ulimit -n} leaves room for. */
    static int connectionsWithin(int wanted) {
        long limit = limit();
        // Under a low limit, as many again may be open without a seat.
        long possible = Math.max(limit / 3, limit - MAX_RESERVE);
        if (possible < wanted) {
            LOG.warn(
                    "the limit of {} open files leaves room for {} connections, not the {} of smtp.max_connections;"
                            + " raise it with ulimit -n or LimitNOFILE",
                    limit,
                    possible,
                    wanted);
        }
        return (int) Math.min(possible, wanted);
    }

    private static long limit() {
        try {
            return Files.readAllLines(PROCESS_LIMITS).stream()
                    .filter(line -> line.startsWith(OPEN_FILES))
                    .map(line -> line.substring(OPEN_FILES.length()).strip().split(" ", 2)[0])
                    .map(soft -> Objects.requireNonNullElse(Longs.tryParse(soft), Long.MAX_VALUE))
                    .findFirst()
                    .orElse(Long.MAX_VALUE);
        } catch (IOException notLinux) {
            return Long.MAX_VALUE;
        }
    }
}
