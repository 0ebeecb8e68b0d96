package org.jamesdnsbl.core.autowhite;

import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jamesdnsbl.core.settings.Folders;
import org.jamesdnsbl.core.store.Backing;
import org.jamesdnsbl.core.store.Fault;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.Printable;
import org.jamesdnsbl.core.support.UserException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One autowhite file in a running server. What touches the disk is for the keeper's thread. */
final class KeptFile {
    private static final Logger LOG = LoggerFactory.getLogger(KeptFile.class);
    private static final Duration SWEEP_INTERVAL = Duration.ofHours(1);

    private final Folders folders;
    private final String name;
    private final Path identity;
    private final Clock clock;
    private final FileAutoWhiteStore file;
    private final Optional<SharedAutoWhiteStore> shared;
    private final Fault fault = new Fault(LOG);
    private final Fault compactionFault = new Fault(LOG);
    private List<String> reported = List.of();
    private Instant nextSweep;

    /** Until the configuration says otherwise, nothing expires. */
    private volatile int days = Integer.MAX_VALUE;

    KeptFile(Folders folders, String name, Backing backing) {
        this.folders = folders;
        this.name = name;
        this.identity = AutoWhiteFiles.identify(folders, name);
        this.clock = backing.clock();
        this.file =
                new FileAutoWhiteStore(() -> AutoWhiteFiles.locate(folders, name), AutoWhiteFiles.lockFile(folders));
        this.shared = backing.redis().map(redis -> new SharedAutoWhiteStore(file, redis, name));
        this.nextSweep = clock.instant().plus(SWEEP_INTERVAL);
        shared.ifPresent(store -> file.onEdit((before, after) ->
                store.shareEdit(before, after, expiredUpTo(), clock.instant().getEpochSecond())));
    }

    /** Answers from memory. */
    FileAutoWhiteStore local() {
        return file;
    }

    /** May wait for Redis. */
    AutoWhiteStore store() {
        return shared.isPresent() ? shared.get() : file;
    }

    Path identity() {
        return identity;
    }

    /** @param days the most that any statement gives this file's entries */
    void keepFor(int days) {
        this.days = days;
    }

    void checkWritable() {
        whyUnwritable().ifPresent(this::report);
    }

    private Optional<String> whyUnwritable() {
        return AutoWhiteFiles.whyUnwritable(folders, name);
    }

    void carryOver() {
        shared.ifPresent(store -> store.carryOver(expiredUpTo()));
    }

    Optional<String> fault() {
        return fault.current();
    }

    void upkeep() {
        if (!refresh()) {
            return;
        }
        write();
        if (fault.current().isPresent()
                && !file.hasUnwritten()
                && whyUnwritable().isEmpty()) {
            fault.clear("the autowhite file " + Printable.line(name) + " can be used again");
        }
    }

    /** Takes in outside edits. Returns whether the file could be read. */
    boolean refresh() {
        try {
            file.refresh();
        } catch (UserException e) {
            report(whyUnwritable().orElseGet(() -> Failures.describe(e)));
            return false;
        }
        if (!file.complaints().equals(reported)) {
            reported = file.complaints();
            reported.forEach(complaint -> LOG.warn("{}", complaint));
        }
        return true;
    }

    /** Writes what was learned. Dead lines are dropped after a write and every hour, but never on loading. */
    void write() {
        boolean learned = file.hasUnwritten();
        if (learned && !flush()) {
            return;
        }
        boolean due = !clock.instant().isBefore(nextSweep);
        if (due || (learned && compactionFault.current().isEmpty())) {
            nextSweep = clock.instant().plus(SWEEP_INTERVAL);
            sweep();
        }
    }

    private boolean flush() {
        try {
            file.flush();
            return true;
        } catch (UserException e) {
            report(Failures.describe(e));
            return false;
        }
    }

    private void sweep() {
        try {
            store().expire(expiredUpTo());
            compactionFault.clear("the autowhite file " + Printable.line(name) + " can be compacted again");
        } catch (UserException e) {
            compactionFault.report(Failures.describe(e) + "; old lines stay in it until its folder can be written");
        }
    }

    private void report(String problem) {
        fault.report(problem + "; mail flows, and new entries are kept in memory until that is mended");
    }

    private long expiredUpTo() {
        return AutoWhite.expiredUpTo(clock, days);
    }
}
