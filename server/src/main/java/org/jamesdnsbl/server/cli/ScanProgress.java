package org.jamesdnsbl.server.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** Prints the results of {@code scan}, with a line of progress below them if stderr is a terminal. */
final class ScanProgress implements AutoCloseable {
    private static final long REDRAW_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private final PrintWriter out;
    private final @Nullable PrintWriter terminal;
    private final int total;
    private final StringBuilder unprinted = new StringBuilder();
    private int done;
    private int shownLength;
    private long drawnAt;
    private boolean readerGone;

    private ScanProgress(PrintWriter out, @Nullable PrintWriter terminal, int total) {
        this.out = out;
        this.terminal = terminal;
        this.total = total;
        draw();
    }

    static ScanProgress onConsole(CommandLine command, int total) {
        return new ScanProgress(command.getOut(), total > 1 && Terminals.isStderr() ? command.getErr() : null, total);
    }

    /** One more file is finished, with these lines to show for it. */
    void done(List<String> lines) {
        done++;
        lines.forEach(line -> unprinted.append(line).append('\n'));
        if (terminal == null || System.nanoTime() - drawnAt >= REDRAW_NANOS) {
            print();
            draw();
        }
    }

    /** False once the output is closed, as by {@code head}. */
    boolean hasReader() {
        return !readerGone;
    }

    @Override
    public void close() {
        print();
    }

    private void print() {
        if (terminal != null) {
            terminal.append('\r').append(" ".repeat(shownLength)).append('\r').flush();
        }
        out.append(unprinted);
        unprinted.setLength(0);
        readerGone = out.checkError();
    }

    private void draw() {
        if (terminal != null) {
            String line = "scanned " + done + "/" + total + " files (" + 100L * done / total + "%)";
            terminal.append(line).flush();
            shownLength = line.length();
            drawnAt = System.nanoTime();
        }
    }
}
