package org.jamesdnsbl.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.queue.Envelope;
import org.jamesdnsbl.core.queue.MailStore;
import org.jamesdnsbl.core.queue.Submission.Recipient;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jamesdnsbl.harness.Run;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

/** The {@code queue} and {@code held} commands with no server running. */
class QueueCommandTest {
    @TempDir
    Path folder;

    @BeforeEach
    void fill() {
        try (MailStore store = MailStore.open(folder, Clock.systemUTC())) {
            long now = store.now();
            Envelope old = envelope("OLD", now - Duration.ofDays(3).toMillis(), "bob@one.example", "kim@two.example");
            List<Envelope> envelopes = List.of(
                    old.in("relay a:25", true),
                    envelope("NEW", now, "eve@one.example").in("spool spool", false),
                    envelope("OLD", now, "lee@three.example").in("relay b:25", true),
                    envelope("HELD", now, "joe@one.example").held(now, "odd \u001b[2J text"));
            store.accept(envelopes, MessageBytes.of("Subject: hi\r\n\r\n".getBytes(UTF_8)))
                    .join();
        }
    }

    @Test
    void aMessageIsOneLineWhereverItsRecipientsWait() {
        List<String> lines = queue("list", "--json").lines();

        assertThat(lines).hasSize(2);
        assertThat(lines.get(0))
                .startsWith(
                        "{\"id\":\"OLD\",\"from\":\"<>\",\"to\":[\"bob@one.example\",\"kim@two.example\",\"lee@three.example\"]");
        assertThat(lines.get(1)).contains("\"NEW\"", "spool");
    }

    @Test
    void filtersChooseByDomainAndAge() {
        assertThat(queue("list", "--domain", "TWO.example").out()).contains("OLD", "1 message waiting");
        assertThat(queue("list", "--older-than", "2d").out()).contains("OLD", "1 message waiting");
        assertThat(queue("list", "--older-than", "4d", "--json").out()).isEmpty();
    }

    @Test
    void deletingADomainsMailSparesOtherRecipientsAndHeldMail() {
        assertThat(queue("delete", "--domain", "one.example").out()).contains("2 messages deleted");

        assertThat(queue("list").out())
                .contains("kim@two.example", "lee@three.example")
                .doesNotContain("one.example");
        assertThat(held("list").out()).contains("joe@one.example").doesNotContain("\u001b");
    }

    @ParameterizedTest
    @CsvSource({
        "delete, 2",
        "delete --all OLD, 2",
        "delete --older-than soon, 2",
        "delete --domain=, 2",
        "delete --to=, 2",
        "delete --reason=, 2",
        "delete OLD TYPO, 1",
        "delete HELD, 1"
    })
    void aDoubtfulCallDeletesNothing(String call, int status) {
        assertThat(queue(call.split(" ")).status()).isEqualTo(status);

        assertThat(queue("list", "--json").lines()).hasSize(2);
    }

    @Test
    void releasedMailWaitsForTheServer() {
        assertThat(held("release", "HELD").out()).contains("1 message released");

        assertThat(held("list", "--json").out()).isEmpty();
        assertThat(queue("delete", "--all").out()).contains("3 messages deleted");
    }

    @Test
    void aFolderThatNoServerHasUsedIsEmptyAndStaysSo() throws IOException {
        folder = Files.createDirectory(folder.resolve("unused"));

        assertThat(queue("list").out()).contains("0 messages waiting");
        assertThat(held("show", "X").err()).contains("no held message has the id X");
        assertThat(folder).isEmptyDirectory();
    }

    @ParameterizedTest
    @CsvSource({"list", "list --json", "flush", "delete --all", "show OLD"})
    void aMistypedDataFolderIsAnErrorAndIsNotMade(String call) {
        folder = folder.resolve("typo");

        Run run = queue(call.split(" "));

        assertThat(run.status()).isEqualTo(1);
        assertThat(run.err()).contains("typo: no such data folder");
        assertThat(folder).doesNotExist();
    }

    @Test
    void aFolderOfOtherThingsIsNoDataFolder() throws IOException {
        folder = Files.createDirectory(folder.resolve("conf"));
        Files.createFile(folder.resolve("dnsbl.conf"));

        assertThat(held("list").err()).contains("found no server's data");
    }

    @Test
    void filtersChooseByRecipientSenderAndReason() {
        assertThat(queue("list", "--to", "<KIM@two.example>").out())
                .contains("OLD", "subject: hi", "1 message waiting");
        assertThat(queue("list", "--to", "one.example", "--from", "<>", "--json")
                        .lines())
                .hasSize(2);
        assertThat(queue("list", "--from", "ann@example.org", "--json").out()).isEmpty();
        assertThat(held("list", "--reason", "ODD", "--json").out()).contains("\"subject\":\"hi\"");
        assertThat(held("delete", "--reason", "even").out()).contains("0 messages deleted");
    }

    @Test
    void showWantsOneMessage() {
        assertThat(queue("show").status()).isEqualTo(2);
        assertThat(queue("show", "--to", "one.example").err()).contains("several waiting messages match");
        assertThat(queue("show", "OLD", "--to", "joe@one.example").err()).contains("no waiting message matches");
    }

    @Test
    void exportCopiesEachMessageOnceAndNamesOnlyTheChosenRecipients(@TempDir Path maildir) throws IOException {
        assertThat(queue("export", maildir.toString(), "OLD", "--to", "two.example")
                        .out())
                .contains("1 message copied");
        Path file;
        try (Stream<Path> files = Files.list(maildir.resolve("new"))) {
            file = files.findFirst().orElseThrow();
        }
        assertThat(Files.readString(file))
                .isEqualTo("Return-Path: <>\r\nX-Original-To: kim@two.example\r\nSubject: hi\r\n\r\n");
        Files.move(file, maildir.resolve("cur").resolve(file.getFileName() + ":2,S"));

        assertThat(queue("export", maildir.toString()).out()).contains("1 message copied", "had 1 already");
        assertThat(queue("list", "--json").lines()).hasSize(2);
    }

    private static Envelope envelope(String id, long arrived, String... recipients) {
        List<Recipient> to = Stream.of(recipients)
                .map(one -> new Recipient(Address.of(one), List.of()))
                .toList();
        return Envelope.fresh(id, Address.NULL, to, arrived);
    }

    private Run queue(String... arguments) {
        return run(new QueueCommand(), arguments);
    }

    private Run held(String... arguments) {
        return run(new HeldCommand(), arguments);
    }

    private Run run(Object command, String... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = new CommandLine(command)
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err))
                .execute(Stream.concat(Stream.of(arguments), Stream.of("--data-dir", folder.toString()))
                        .toArray(String[]::new));
        return new Run(status, out.toString(), err.toString());
    }
}
