package org.jamesdnsbl.harness;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;

/** A server's process, with its output in a file. It never outlives the tests. */
final class Daemon {
    private static final Duration LIMIT = Duration.ofSeconds(90);
    private static final int LOG_TAIL = 6000;

    private final Process process;
    private final Path log;
    private final Thread reaper;

    Daemon(List<String> command, Path folder, Path log) {
        this.log = log;
        process = Io.get(new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectInput(Path.of("/dev/null").toFile())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()))::start);
        reaper = new Thread(this::destroy);
        Runtime.getRuntime().addShutdownHook(reaper);
    }

    /** Waits for the server; if it ends instead, fails with the end of its log. */
    Daemon awaitReady(String name, BooleanSupplier ready) {
        try {
            Waiting.until(
                    LIMIT,
                    () -> !process.isAlive() || ready.getAsBoolean(),
                    () -> name + " was not ready:\n" + logTail());
            if (!process.isAlive()) {
                throw new AssertionError(name + " ended with status " + process.exitValue() + ":\n" + logTail());
            }
            return this;
        } catch (AssertionError e) {
            kill();
            throw e;
        }
    }

    ProcessHandle handle() {
        return process.toHandle();
    }

    /** SIGTERM. Returns the exit status. */
    int terminate() {
        process.destroy();
        return awaitExit();
    }

    /** SIGKILL, to the process and its children. */
    void kill() {
        destroy();
        awaitExit();
    }

    int awaitExit() {
        Waiting.until(LIMIT, () -> !process.isAlive(), () -> "the process still ran:\n" + logTail());
        Runtime.getRuntime().removeShutdownHook(reaper);
        return process.exitValue();
    }

    private void destroy() {
        if (process.isAlive()) {
            List<ProcessHandle> children = process.descendants().toList();
            process.destroyForcibly();
            children.forEach(ProcessHandle::destroyForcibly);
        }
    }

    String logTail() {
        String text = Programs.read(log);
        return text.substring(Math.max(0, text.length() - LOG_TAIL));
    }
}
