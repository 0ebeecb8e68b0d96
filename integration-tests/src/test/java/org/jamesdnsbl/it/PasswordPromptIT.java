package org.jamesdnsbl.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.jamesdnsbl.harness.Dnsbl;
import org.jamesdnsbl.harness.Programs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code user add} on a real terminal, which script(1) provides. */
class PasswordPromptIT {
    @Test
    void thePasswordIsNotEchoedThoughTheOutputGoesToAPipe(@TempDir Path folder) throws IOException {
        Path screen = folder.resolve("screen");
        String dnsbl = Dnsbl.command().stream().map(word -> "'" + word + "'").collect(Collectors.joining(" "));
        Process terminal = new ProcessBuilder(
                        Programs.find("script", "bsdutils"),
                        "-qfc",
                        dnsbl + " user add joe --data-dir . | tee out; stty -a",
                        "/dev/null")
                .directory(folder.toFile())
                .redirectOutput(screen.toFile())
                .start();
        try {
            for (String prompt : new String[] {"Password: ", "again: "}) {
                Patience.await().until(() -> Files.readString(screen).contains(prompt));
                terminal.getOutputStream().write("hunter2\n".getBytes(UTF_8));
                terminal.getOutputStream().flush();
            }
            Patience.await().until(() -> !terminal.isAlive());
        } finally {
            terminal.destroy();
        }

        assertThat(screen)
                .content()
                .doesNotContain("hunter2")
                .as("echo is on again")
                .contains(" echo ");
        assertThat(folder.resolve("out")).hasContent("added joe");
    }
}
