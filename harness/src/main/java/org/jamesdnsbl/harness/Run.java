package org.jamesdnsbl.harness;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** A command that has run to its end. */
public record Run(int status, String out, String err) {
    private static final Duration LIMIT = Duration.ofMinutes(2);

    /** Runs an installed program with no input. */
    public static Run of(String... command) {
        return of(List.of(command), "");
    }

    public static Run of(List<String> command, String input) {
        try (Scratch scratch = new Scratch("run")) {
            Path out = scratch.resolve("out");
            Path err = scratch.resolve("err");
            Process process = Io.get(new ProcessBuilder(command)
                    .redirectInput(scratch.write("in", input).toFile())
                    .redirectOutput(out.toFile())
                    .redirectError(err.toFile())::start);
            try {
                Waiting.until(LIMIT, () -> !process.isAlive(), () -> command + " had not ended");
            } finally {
                process.destroyForcibly();
            }
            return new Run(process.exitValue(), Programs.read(out), Programs.read(err));
        }
    }

    /** This run, if its exit status is 0. */
    public Run orFail() {
        if (status != 0) {
            throw new AssertionError("exit status " + status + "\n" + out + err);
        }
        return this;
    }

    /** The lines of the standard output. */
    public List<String> lines() {
        return out.lines().toList();
    }
}
