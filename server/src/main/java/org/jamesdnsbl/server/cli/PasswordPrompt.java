package org.jamesdnsbl.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Optional;
import org.jamesdnsbl.core.accounts.AccountFile;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.TextDecoder;
import org.jamesdnsbl.core.support.UserException;

/**
 * Reads a new password from standard input: twice and unseen from a terminal, else once. Java's {@code Console} cannot
 * do this, because there is none as soon as the output goes to a pipe.
 */
final class PasswordPrompt {
    private PasswordPrompt() {}

    static String read(PrintWriter prompts) {
        Optional<String> modes = stty("-g");
        if (modes.isEmpty() && !Terminals.isStdin()) {
            return line();
        }
        Thread restore = new Thread(() -> modes.ifPresent(PasswordPrompt::stty));
        // For Ctrl-C, which would otherwise leave the terminal mute.
        Runtime.getRuntime().addShutdownHook(restore);
        try {
            if (modes.isEmpty() || stty("-echo").isEmpty()) {
                throw new UserException("stty cannot hide what you type; give the password through a pipe instead");
            }
            String first = ask(prompts, "Password: ");
            if (!first.equals(ask(prompts, "The same again: "))) {
                throw new UserException("the two passwords differ; nothing was changed");
            }
            return first;
        } finally {
            modes.ifPresent(PasswordPrompt::stty);
            Runtime.getRuntime().removeShutdownHook(restore);
        }
    }

    private static String ask(PrintWriter prompts, String prompt) {
        prompts.print(prompt);
        prompts.flush();
        String typed = line();
        prompts.println();
        return typed;
    }

    /** What stty prints, or nothing if it fails, as it does when standard input is no terminal. */
    private static Optional<String> stty(String argument) {
        try {
            Process stty = new ProcessBuilder("stty", argument)
                    .redirectInput(ProcessBuilder.Redirect.INHERIT)
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
            String output = new String(stty.getInputStream().readAllBytes(), UTF_8).strip();
            return stty.onExit().join().exitValue() == 0 ? Optional.of(output) : Optional.empty();
        } catch (IOException notInstalled) {
            return Optional.empty();
        }
    }

    /** Blanks belong to the password; a line ending or a byte-order mark does not. */
    private static String line() {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        try {
            for (int next = System.in.read(); next >= 0 && next != '\n'; next = System.in.read()) {
                line.write(next);
                if (line.size() > 2 * AccountFile.MAX_PASSWORD_BYTES) {
                    break;
                }
            }
        } catch (IOException e) {
            throw new UserException("cannot read the password from standard input: " + Failures.describe(e), e);
        }
        return TextDecoder.decode(line.toByteArray()).replaceFirst("\r$", "");
    }
}
