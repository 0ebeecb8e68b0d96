package org.jamesdnsbl.core.history;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.locks.LockSupport;
import org.jamesdnsbl.core.queue.Move;
import org.jamesdnsbl.core.queue.MoveListener;
import org.jamesdnsbl.core.settings.Folders;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jamesdnsbl.core.support.Threads;
import org.jspecify.annotations.Nullable;

/** Records the history. Only {@link #reader} and {@link #close} block, and only the reader throws. */
public final class History implements MoveListener, AutoCloseable {
    /** Records nothing, and has no thread. */
    public static final History OFF = start(Path.of(""), new HistoryLimits(Duration.ZERO, 0, false), Clock.systemUTC());

    private static final Duration LAST_WRITE = Duration.ofSeconds(5);

    private final Path folder;
    private final HistoryLimits limits;
    private final Clock clock;
    private final Recorder recorder;
    private final @Nullable Thread thread;

    private History(Path folder, HistoryLimits limits, boolean tidies, Clock clock) {
        this.folder = folder;
        this.limits = limits;
        this.clock = clock;
        this.recorder = new Recorder(folder, limits, tidies, clock);
        this.thread = limits.isOff() ? null : Threads.named("history").newThread(recorder);
        if (thread != null) {
            thread.start();
        }
    }

    /** A server's. The queue must report to it also when it is off, or the queue's journal would grow. */
    public static History start(Path dataFolder, HistoryLimits limits, Clock clock) {
        return new History(dataFolder, limits, true, clock);
    }

    /** For a command that has changed the queue while no server runs. It deletes no rows. */
    public static History forCommand(Folders folders, Settings settings) {
        return new History(folders.data(), HistoryLimits.of(settings), false, Clock.systemUTC());
    }

    public boolean isOn() {
        return !limits.isOff();
    }

    @Override
    public CompletableFuture<Void> moved(List<Move> moves) {
        if (thread == null) {
            return completedFuture(null);
        }
        CompletableFuture<Void> done = new CompletableFuture<>();
        recorder.told.add(new Recorder.Told(moves, done));
        LockSupport.unpark(thread);
        return done;
    }

    /**
     * Makes or updates the recipient's row. Once the queue has told of the mail, this no longer sets the state; and
     * {@link MailState#ABANDONED} is ignored unless the row is new or {@link MailState#OPEN}.
     *
     * @param reason the decision's code; empty keeps the last
     * @param text the event; empty for none
     * @param place {@code file:line} of the statement that decided, or empty
     * @param header {@link HeaderSummary#NONE} keeps the last
     */
    public void record(Offer offer, MailState state, String reason, String text, String place, HeaderSummary header) {
        if (isOn()) {
            recorder.buffer.add(new Note(clock.millis(), offer, state, reason, text, place, header));
        }
    }

    /** Never fails: a message that cannot be read has no summary. Complete at once if the message is in memory. */
    public CompletableFuture<HeaderSummary> summarize(MessageBytes message, Executor disk) {
        try {
            return !isOn()
                    ? completedFuture(HeaderSummary.NONE)
                    : message.inMemory().isPresent()
                            ? completedFuture(read(message))
                            : CompletableFuture.supplyAsync(() -> read(message), disk);
        } catch (RejectedExecutionException diskIsBusy) {
            return completedFuture(HeaderSummary.NONE);
        }
    }

    private static HeaderSummary read(MessageBytes message) {
        try {
            return HeaderSummary.read(message);
        } catch (IOException | RuntimeException unreadable) {
            return HeaderSummary.NONE;
        }
    }

    /** Empty if the history is off, or has no file yet. */
    public Optional<HistoryReader> reader() {
        return isOn() ? HistoryReader.open(folder) : Optional.empty();
    }

    /** Why nothing is being recorded. */
    public Optional<String> fault() {
        return recorder.fault();
    }

    /** How many events were lost, because the disk fell behind or failed. */
    public long dropped() {
        return recorder.buffer.dropped();
    }

    /** Writes what is left. Close it after the queue, which tells its last moves as it closes. */
    @Override
    public void close() {
        if (thread != null) {
            recorder.stop();
            LockSupport.unpark(thread);
            Uninterruptibles.joinUninterruptibly(thread, LAST_WRITE);
        }
    }
}
