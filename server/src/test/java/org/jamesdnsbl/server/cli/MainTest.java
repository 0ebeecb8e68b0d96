package org.jamesdnsbl.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MainTest {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    private int run(String call) {
        return Main.run(
                call.isEmpty() ? List.of() : List.of(call.split(" ")),
                new PrintWriter(out, true),
                new PrintWriter(err, true));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "-c --conf-dir D; check --conf-dir D",
                "--conf-dir D -e |b@c; explain  b@c --conf-dir D",
                "-d 10 -t 5; serve -d 10 -t 5",
                "-d 3 -c; check",
                "--conf-dir D queue list; queue list --conf-dir D",
                "--help; --help"
            })
    void theMiltersFlagsBecomeSubcommands(String given, String meant) {
        assertThat(String.join(" ", ShortFlags.expand(List.of(given.split(" ")))))
                .isEqualTo(meant);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "-d 10 -r resolver.sock; dns.servers",
                "-p local:dnsbl.sock; smtp.listen",
                "-e nobar; FROM|TO",
                "sevre; serve",
                "serve -t 0; -t takes",
                "explain a@b c@d --client nonsense; an IP address",
                "explain a@b; TO",
                "''; Usage"
            })
    void aWrongCallExitsWith2AndSaysWhatToDo(String call, String advice) {
        assertThat(run(call)).isEqualTo(2);
        assertThat(err.toString()).contains(advice).doesNotContain("\tat ");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "serve",
                "check",
                "explain",
                "scan",
                "queue list",
                "held release",
                "user add",
                "verify forget",
                "autowhite add",
                "init",
                "doctor",
                "demo",
                "completion"
            })
    void everyCommandHasHelpAndCompletion(String command) {
        assertThat(run(command + " --help")).isZero();
        assertThat(out.toString()).contains("Usage: dnsbl " + command, "--conf-dir");
        assertThat(run("completion")).isZero();
        assertThat(out.toString()).contains("_picocli_dnsbl_" + command.replace(' ', '_'));
    }
}
