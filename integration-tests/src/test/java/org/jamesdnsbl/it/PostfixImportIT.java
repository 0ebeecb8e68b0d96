package org.jamesdnsbl.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jamesdnsbl.harness.MailClient;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Messages;
import org.jamesdnsbl.harness.Postfix;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Gives one generated configuration to a real Postfix and to the import, and asks both the same questions. */
class PostfixImportIT {
    private static final int DIALOGUES = 80;
    private static final List<String> PRIMARIES = List.of("one", "two", "three");
    private static final List<String> DOMAINS =
            List.of("a.example", "x.a.example", "y.x.a.example", "b.example", "x.b.example", "c.example", "d.example");
    private static final List<String> SENDER_DOMAINS =
            List.of("p.test", "x.p.test", "y.x.p.test", "q.test", "x.q.test", "r.invalid");
    private static final List<String> USERS = List.of("ann", "bob", "eve");

    @TempDir
    Path folder;

    private Random random;

    private <T> T any(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private String octets(int count) {
        return "127"
                + Stream.generate(() -> "." + (5 + random.nextInt(3)))
                        .limit(count)
                        .collect(Collectors.joining());
    }

    private String action() {
        return any(List.of("OK", "REJECT", "554 5.7.1 go away", "DUNNO"));
    }

    private String table(String type, String name, int rows, Supplier<String> key, Supplier<String> value)
            throws IOException {
        Map<String, String> table = new LinkedHashMap<>();
        Stream.generate(key).limit(rows).forEach(made -> table.putIfAbsent(made, value.get()));
        List<String> lines = new ArrayList<>(List.of("# generated"));
        table.forEach((left, right) -> lines.add(left + (random.nextBoolean() ? "\t" : "\n  ") + right));
        return type + ":" + Files.write(folder.resolve(name), lines);
    }

    /** The seed's two low bits choose the style of matching subdomains, and whether mailboxes are listed. */
    private String mainCf(int seed, MailLab lab) throws IOException {
        Supplier<String> hop =
                () -> "[127.0.0.1]:" + lab.primary(any(PRIMARIES)).port();
        Supplier<String> sender = () -> any(List.of("", "", ".", any(USERS) + "@")) + any(SENDER_DOMAINS);
        String people = table(
                "texthash", "people", 12, () -> any(List.of("ann", "bob", "bob", "")) + "@" + any(DOMAINS), () -> "x");
        return String.join(
                "\n",
                "mydestination =",
                "recipient_delimiter = +",
                "mynetworks = !127.9.9.9, 127.9.9.0/24",
                seed % 2 == 0 ? "parent_domain_matches_subdomains =" : "",
                "relay_domains = !y.x.a.example, a.example, .a.example,",
                "  "
                        + table(
                                "texthash",
                                "domains",
                                6,
                                () -> any(List.of("b.example", ".b.example", "c.example")),
                                () -> "OK"),
                "relayhost = " + hop.get(),
                "transport_maps = "
                        + table(
                                "texthash",
                                "transport",
                                7,
                                () -> any(List.of("", "", ".", "bob@")) + any(DOMAINS),
                                () -> any(List.of(
                                        "smtp:" + hop.get(),
                                        ":" + hop.get(),
                                        "relay:" + hop.get(),
                                        ":",
                                        "error:gone"))),
                "relay_recipient_maps = " + (seed % 4 < 2 ? people : ""),
                "smtpd_relay_restrictions = permit_mynetworks, reject_unauth_destination",
                "smtpd_recipient_restrictions = permit_mynetworks,",
                "  check_sender_access "
                        + table(
                                "texthash",
                                "senders",
                                8,
                                () -> random.nextInt(6) == 0 ? any(List.of("eve@", "<>", "test")) : sender.get(),
                                this::action),
                "  check_client_access "
                        + table("texthash", "clients", 6, () -> octets(1 + random.nextInt(3)), this::action),
                "  check_client_access "
                        + table(
                                "cidr",
                                "blocks",
                                4,
                                () -> any(List.of(octets(1) + ".0.0/16", octets(2) + ".0/24")),
                                this::action),
                "");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void bothGiveTheSameAnswersAndRoutes(int seed) throws IOException {
        random = new Random(seed * 7919L);
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
        try (MailLab lab = MailLab.standalone()) {
            String mainCf = mainCf(seed, lab);
            Files.writeString(folder.resolve("main.cf"), mainCf);
            lab.before(ready ->
                            ready.cli("import", "postfix", folder.toString()).orFail())
                    .start();
            try (Postfix postfix = Postfix.start(List.of("unused@unused.example"), mainCf)) {
                Set<String> routed = compareAnswers(postfix.port(), lab.port(), mainCf);
                assertThat(compareRelaying(postfix.port(), lab.port(), "127.9.9.8"))
                        .startsWith("2");
                assertThat(compareRelaying(postfix.port(), lab.port(), "127.9.9.9"))
                        .startsWith("5");
                compareRoutes(lab, postfix.port(), routed);
            }
        }
    }

    private static String compare(MailClient postfix, MailClient dnsbl, String recipient, String circumstances) {
        String expected = postfix.rcpt(recipient);
        assertThat(dnsbl.rcpt(recipient))
                .as("Postfix says %s for %s, from %s", expected, recipient, circumstances)
                .startsWith(expected.substring(0, 1));
        return expected;
    }

    private static String compareRelaying(int theirs, int ours, String client) {
        try (MailClient postfix = MailClient.connect(theirs, client).from("office@a.example");
                MailClient dnsbl = MailClient.connect(ours, client).from("office@a.example")) {
            return compare(postfix, dnsbl, "joe@stranger.example", client);
        }
    }

    private Set<String> compareAnswers(int theirs, int ours, String mainCf) {
        Set<String> routed = new TreeSet<>();
        int refused = 0;
        for (int i = 0; i < DIALOGUES; i++) {
            String client = octets(3);
            String sender = i % 15 == 1 ? "" : any(USERS) + any(List.of("", "+x")) + "@" + any(SENDER_DOMAINS);
            try (MailClient postfix = MailClient.connect(theirs, client).from(sender);
                    MailClient dnsbl = MailClient.connect(ours, client).from(sender)) {
                for (int n = 0; n < 6; n++) {
                    String recipient = any(USERS) + any(List.of("", "+y")) + "@" + any(DOMAINS);
                    if (compare(postfix, dnsbl, recipient, client + " <" + sender + ">, with\n" + mainCf)
                            .startsWith("2")) {
                        routed.add(recipient);
                    } else {
                        refused++;
                    }
                }
            }
        }
        assertThat(refused).isGreaterThan(DIALOGUES);
        assertThat(routed).hasSizeGreaterThan(4);
        return routed;
    }

    private void compareRoutes(MailLab lab, int theirs, Set<String> recipients) {
        for (int port : List.of(theirs, lab.port())) {
            try (MailClient client = MailClient.connect(port, "127.8.8.8")) {
                assertThat(client.send("ann@example.org", Messages.text("hello"), recipients.toArray(String[]::new)))
                        .startsWith("250");
            }
        }
        for (String recipient : recipients) {
            Patience.await()
                    .alias("both copies for " + recipient + " at one primary")
                    .until(() -> PRIMARIES.stream()
                            .anyMatch(name ->
                                    lab.primary(name).received(recipient).size() == 2));
        }
    }
}
