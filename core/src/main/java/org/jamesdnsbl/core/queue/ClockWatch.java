package org.jamesdnsbl.core.queue;

import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Due times are the wall clock's, since they outlast the process. When that is set back, they are brought forward. */
final class ClockWatch implements Caretaker.Chore {
    private static final Logger LOG = LoggerFactory.getLogger(ClockWatch.class);
    private static final long NONE = -1;
    private static final long TOLERANCE_MILLIS = 1000;

    /** A due time that was reckoned before the step may be stored after it. */
    private static final long REPEAT_NANOS = TimeUnit.SECONDS.toNanos(2);

    private final Writer writer;
    private final OpenLanes lanes;
    private final Clock clock;
    private final AtomicLong longestPause = new AtomicLong(NONE);
    private long seen;
    private boolean repeat;
    private long repeatAt;

    ClockWatch(Writer writer, OpenLanes lanes, Clock clock) {
        this.writer = writer;
        this.lanes = lanes;
        this.clock = clock;
        this.seen = clock.millis();
    }

    void limitPauses(Duration longest) {
        longestPause.set(longest.toMillis());
    }

    @Override
    public boolean step(QueueDb reader) throws SQLException {
        long now = clock.millis();
        long allowed = longestPause.get();
        if (repeat && System.nanoTime() - repeatAt >= 0) {
            repeat = false;
            allowed = 0;
        }
        if (now < seen - TOLERANCE_MILLIS) {
            repeat = true;
            repeatAt = System.nanoTime() + REPEAT_NANOS;
            LOG.warn("the clock was set back by {} s, so waiting mail is tried now", (seen - now + 999) / 1000);
            allowed = 0;
        }
        if (allowed != NONE) {
            for (String lane : Pile.firstDue(reader, "", Integer.MAX_VALUE).keySet()) {
                bringForward(lane, now, allowed);
            }
            longestPause.set(NONE);
        }
        seen = now;
        return false;
    }

    /** A mailet may delay mail for as long as it likes, so in the spool only the step of the clock is made up for. */
    private void bringForward(String lane, long now, long allowed) {
        if (lane.startsWith(Lane.SPOOL_PREFIX)) {
            Caretaker.write(writer, db -> {
                String sql =
                        "UPDATE entry SET due = max(?1, due - max(?2, arrived - ?1)) WHERE lane = ?3 AND customer = '' AND due > ?1";
                if (db.update(sql, now, Math.max(0, seen - now), lane) > 0) {
                    db.afterCommit(lanes::reload);
                }
            });
        } else if (!lane.equals(Lane.HELD)) {
            new Hastening(writer, lane, now + allowed, now, () -> lanes.reload(lane)).run();
        }
    }
}
