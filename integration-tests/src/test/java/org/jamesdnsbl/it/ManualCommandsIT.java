package org.jamesdnsbl.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jamesdnsbl.harness.Dnsbl;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Ports;
import org.jamesdnsbl.harness.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Runs the manual's shell blocks as printed, with the lab's folders and server in place of the system's. */
class ManualCommandsIT {
    @RegisterExtension
    static final MailLab LAB =
            MailLab.standalone().policy("context main { env_from { \"<>\" black; }; }; include \"customers/*.conf\";");

    @TempDir
    Path scratch;

    /** By heading, the lines of the shell blocks under it. */
    private static Map<String, String> commands(String page) throws IOException {
        Map<String, String> sections = new LinkedHashMap<>();
        for (String section : Files.readString(Checkout.ROOT.resolve(page)).split("\n## ")) {
            Pattern.compile("(?s)```sh\n(.*?)```")
                    .matcher(section)
                    .results()
                    .forEach(block ->
                            sections.merge(section.lines().findFirst().orElseThrow(), block.group(1), String::concat));
        }
        return sections;
    }

    private String run(String script) {
        StringBuilder out = new StringBuilder();
        for (String part : script.split("(?m)(?=^systemctl )|(?<=^systemctl (stop|start) dnsbl\n)")) {
            if (part.startsWith("systemctl stop")) {
                LAB.stop();
            } else if (part.startsWith("systemctl start")) {
                LAB.start();
            } else {
                out.append(shell(part));
            }
        }
        return out.toString();
    }

    private String shell(String script) {
        String program = Dnsbl.command(
                        "-XX:TieredStopAtLevel=1", "-Ddnsbl.conf-dir=/etc/dnsbl", "-Ddnsbl.data-dir=/var/lib/dnsbl")
                .stream()
                .map(word -> "'" + word + "'")
                .collect(Collectors.joining(" "));
        String local = ("dnsbl() { " + program + " \"$@\"; }\n" + script)
                .replace("/etc/dnsbl", LAB.confFolder().toString())
                .replace("/var/lib/dnsbl", LAB.dataFolder().toString())
                .replace("/var/backups", scratch.toString())
                .replace("/etc/postfix", scratch.toString())
                .replace("-R dnsbl:", "-R \"$(id -u)\"");
        return Run.of("bash", "-ec", "cd '" + scratch + "'\n" + local).orFail().out();
    }

    private static void awaitReply(String sender, String code) {
        Patience.await()
                .until(
                        () -> LAB.rcpt(Ports.newClientAddress(), sender, "bob@shop.example"),
                        reply -> reply.startsWith(code));
    }

    @Test
    void theDailyTasksDoWhatThePageSays() throws IOException {
        Map<String, String> tasks = commands("docs/daily-tasks.md");

        assertThat(run(tasks.remove("Add a customer"))).contains("shop  0 waiting, 0 held  shop.example -> mail.shop");
        awaitReply(MailLab.SENDER, "250");
        String tag = Letter.of("hello")
                .send(LAB, Ports.newClientAddress(), MailLab.SENDER, "bob@shop.example")
                .tag();

        run(tasks.remove("Move a customer to another primary"));
        Patience.await().until(() -> !LAB.dns().asked("mx.hoster.example").isEmpty());

        assertThat(run(tasks.remove("Allow or block a sender or a client")))
                .contains("shop.blocked:2", "shop.blocked-clients:1");
        awaitReply("offers@news.pest.example", "550");

        assertThat(run(tasks.remove("Find mail"))).contains("to bob@shop.example");
        run(tasks.remove("Back up"));
        assertThat(run(tasks.remove("Remove a customer"))).contains("token of shop", "is held until its route returns");
        awaitReply(MailLab.SENDER, "550");

        run(tasks.remove("Restore"));
        awaitReply(MailLab.SENDER, "250");
        run(tasks.remove("Change machine"));
        String moved = "--data-dir /var/backups/dnsbl-move/data";
        assertThat(shell("dnsbl queue export out " + moved + "; cat out/*/*")).contains(tag);
        assertThat(tasks).as("tasks that were not run").isEmpty();
    }

    @Test
    void theStepsFromPostfixRun() throws IOException {
        Files.writeString(scratch.resolve("main.cf"), "relay_domains = example.com\nrelayhost = [mail.example.com]\n");
        assertThat(run(commands("docs/migrating.md").get("From Postfix")))
                .contains("with 1 customer", "mail.example.com:25");
    }
}
