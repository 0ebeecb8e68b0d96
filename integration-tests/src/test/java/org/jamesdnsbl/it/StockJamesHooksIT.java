package org.jamesdnsbl.it;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jamesdnsbl.harness.Delivery;
import org.jamesdnsbl.harness.DnsServer;
import org.jamesdnsbl.harness.MailClient;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Messages;
import org.jamesdnsbl.harness.Ports;
import org.jamesdnsbl.harness.Primary;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.RegisterExtension;

/** conf-samples/james-hooks as shipped: refusals at SMTP time, own domains as before, and a backup MX beside them. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class StockJamesHooksIT {
    private static final String OFFICE = "olga@office.example";
    private static final String SHOP = "sam@shop.example";
    private static final String CUSTOMER = "carl@customer.example";

    @RegisterExtension
    static final MailLab LAB = MailLab.stockJames(Checkout.sample("james-hooks"))
            .user(OFFICE)
            .user(SHOP)
            .setting("dns.timeout", "20s")
            .before(fresh -> fresh.primary("mail.customer.example").extensions("STARTTLS", "8BITMIME", "PIPELINING"));

    private final Primary primary = LAB.primary("mail.customer.example");

    @Test
    void aListedClientHearsEachRecipientsOwnAnswer() {
        String listed = LAB.dns().listedClient("bl.example");
        Letter letter = Letter.of("hello");
        try (MailClient client = LAB.client(listed).from(MailLab.SENDER)) {
            assertThat(client.rcpt(OFFICE)).startsWith("550 5.7.1 Mail from " + listed + " is refused");
            assertThat(client.rcpt(CUSTOMER)).startsWith("550 5.7.1");
            assertThat(client.rcpt(SHOP)).startsWith("250");
            assertThat(client.data(letter.bytes())).startsWith("250");
        }
        assertThat(LAB.inbox(SHOP).await(letter.tag()).header("X-RBL-Warning")).hasSize(1);
    }

    @Test
    void oneMessageReachesAMailboxAndAPrimaryWhichGetsItByteForByte() {
        Letter letter = Letter.of(".\n..grüße", "X-Name: Jürgen", "Bcc: kept@example.org", "X-Folded: a\n\tb")
                .send(LAB, Ports.newClientAddress(), MailLab.SENDER, OFFICE, CUSTOMER);

        Delivery forwarded = letter.awaitAt(primary, CUSTOMER);
        assertThat(forwarded.text()).endsWith(new String(letter.bytes(), ISO_8859_1));
        assertThat(forwarded.recipients()).containsExactly(CUSTOMER);
        assertThat(forwarded.secure()).isTrue();
        LAB.inbox(OFFICE).await(letter.tag());
    }

    @Test
    void thePrimaryAndJamesEachRefuseTheUsersTheyLack() {
        primary.reply("gone@customer.example", "550 5.1.1 a private remark");

        assertThat(LAB.rcpt("gone@customer.example")).isEqualTo("550 5.7.1 no such user");
        assertThat(LAB.rcpt("gone@office.example")).startsWith("550 5.1.1");
    }

    @Test
    void contentThatFailsForAllIsRefusedAndTheSessionGoesOn() {
        LAB.dns().list("pills-example.com", "uribl.example");
        Letter next = Letter.of("hello");
        try (MailClient client = LAB.client()) {
            assertThat(client.send(MailLab.SENDER, Messages.text("https://pills-example.com/"), OFFICE, CUSTOMER))
                    .startsWith("550 5.7.1 The message links to pills-example.com");
            assertThat(client.send(MailLab.SENDER, next.bytes(), CUSTOMER)).startsWith("250");
        }
        assertThat(next.awaitAt(primary, CUSTOMER).recipients()).containsExactly(CUSTOMER);
        assertThat(primary.deliveries()).noneMatch(delivery -> delivery.text().contains("pills"));
    }

    @Test
    void contentThatFailsForSomeIsKeptFromThoseOnly() {
        LAB.dns().list("pills-example.com", "uribl.example");
        String client = Ports.newClientAddress();
        Letter letter = Letter.of("https://pills-example.com/").send(LAB, client, MailLab.SENDER, CUSTOMER, SHOP);

        new JamesRepository(LAB, "refused").awaitExactly(letter, CUSTOMER);
        LAB.inbox(SHOP).await(letter.tag());
        assertThat(letter.at(primary, CUSTOMER)).isEmpty();
        assertThat(LAB.logLines("client=" + client + " ", "reason=uribl")).hasSize(1);
    }

    @Test
    void pipelinedRepliesKeepTheirOrderBehindASlowList() {
        String listed = LAB.dns().listedClient("bl.example");
        LAB.dns().delay(DnsServer.nameIn("bl.example", listed), Duration.ofMillis(300));
        try (MailClient client = LAB.client(listed)) {
            List<String> replies = client.pipeline(
                    "MAIL FROM:<ann@example.org>",
                    "RCPT TO:<" + OFFICE + ">",
                    "NOOP",
                    "RCPT TO:<eve@elsewhere.example>",
                    "RCPT TO:<" + SHOP + ">",
                    "DATA");

            assertThat(replies)
                    .extracting(reply -> reply.substring(0, 3))
                    .containsExactly("250", "550", "250", "550", "250", "354");
        }
    }

    /** There are more waiting clients than James has network threads, and their answers never come. */
    @Test
    void clientsThatWaitForAListHoldUpNobody() {
        List<String> sources =
                Stream.generate(Ports::newClientAddress).limit(100).toList();
        List<MailClient> waiting = new ArrayList<>();
        try {
            for (String source : sources) {
                LAB.dns().drop(DnsServer.nameIn("bl.example", source));
                waiting.add(LAB.client(source).from(MailLab.SENDER).write(Messages.raw("RCPT TO:<" + OFFICE + ">\n")));
            }
            assertThat(LAB.rcpt(OFFICE)).startsWith("250");
            assertThat(LAB.log())
                    .doesNotContain(sources.stream()
                            .map(source -> "client=" + source + " ")
                            .toList());
        } finally {
            waiting.forEach(MailClient::close);
        }
    }

    @Test
    void aLineThatJamesWouldDropRefusesTheWholeMessage() {
        assertThat(LAB.send(Messages.text("x".repeat(9000)), CUSTOMER)).startsWith("554");
    }

    @Test
    void theHistoryFollowsBothKindsOfMailAndACustomersTokenOpensItsPart() throws Exception {
        Letter.of("hello", "Message-ID: <traced@example.org>")
                .send(LAB, Ports.newClientAddress(), "traced@example.org", OFFICE, CUSTOMER);
        await().untilAsserted(
                        () -> assertThat(LAB.webAdmin().get("/dnsbl/history?q=traced@example.org&state=delivered"))
                                .contains(OFFICE, "passed on to James", CUSTOMER, "said: 250"));

        String token = LAB.cli("token", "add", "hosted.customer").orFail().out().strip();
        for (String base : List.of("/dnsbl/", "/customer/dnsbl/")) {
            assertThat(bearing(token, base + "history?q=traced@example.org").body())
                    .contains(CUSTOMER)
                    .doesNotContain(OFFICE);
            assertThat(bearing(token, base + "decisions").statusCode()).isEqualTo(403);
            assertThat(bearing(token + "0", base + "history").statusCode()).isEqualTo(401);
        }
        assertThat(LAB.webAdmin().send("GET", "/customer/dnsbl/history", "").statusCode())
                .isEqualTo(401);
        assertThat(LAB.webAdmin().send("GET", "/customer/dnsbl/", "").body()).contains("<html");
    }

    private static HttpResponse<String> bearing(String token, String path) throws Exception {
        URI webAdmin = LAB.webAdmin().send("GET", "/healthcheck", "").uri();
        HttpRequest request = HttpRequest.newBuilder(webAdmin.resolve(path))
                .header("Authorization", "Bearer " + token)
                .build();
        return HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .build()
                .send(request, HttpResponse.BodyHandlers.ofString());
    }

    @Test
    void webAdminShowsWhatTheHooksDecided() {
        String listed = LAB.dns().listedClient("bl.example");
        LAB.rcpt(listed, MailLab.SENDER, OFFICE);

        assertThat(LAB.webAdmin().get("/dnsbl/decisions?q=" + listed)).contains(OFFICE, "\"listed\"");
        assertThat(LAB.webAdmin().get("/dnsbl/")).contains("<html");
        assertThat(LAB.webAdmin().get("/metrics")).contains("dnsbl_decisions_total{");
        assertThat(LAB.webAdmin().get("/healthcheck/checks/dnsbl")).contains("\"componentName\":\"dnsbl\"");
    }

    @Test
    void strangersCannotRelay() {
        RelayDenial.check(LAB, CUSTOMER);
        RelayDenial.check(LAB, OFFICE);
    }

    @Test
    void aLoginIsCountedOnceThoughHooksAndPipelineBothSeeIt() {
        LAB.edit(
                "dnsbl.conf",
                text -> text.replace("dnsbl_list blocklist;", "dnsbl_list blocklist; rate_limit 3 {};")
                        .replace("spammer.example black;", "spammer.example black; marker.example black;"));
        Patience.await()
                .until(() -> LAB.rcpt(Ports.newClientAddress(), "m@marker.example", OFFICE)
                        .startsWith("550"));

        for (String recipient : List.of("a@elsewhere.example", "b@elsewhere.example", "c@elsewhere.example")) {
            Letter.of("hello").sendLoggedIn(LAB, SHOP, recipient).awaitAt(LAB.gateway(), recipient);
            assertThat(LAB.logLines("decision", "to=<" + recipient + ">")).hasSize(1);
        }
        try (MailClient client = LAB.client().login(SHOP, MailLab.PASSWORD).from(SHOP)) {
            assertThat(client.rcpt("d@elsewhere.example")).startsWith("450 4.7.1");
        }
    }

    /** The memory app's own queue is lost with the process; mail for a primary is in our store by then. */
    @Test
    @Order(Integer.MAX_VALUE)
    void mailForAPrimaryThatIsAwayOutlivesAKill() {
        primary.stop();
        Letter letter = Letter.of("hello").send(LAB, Ports.newClientAddress(), MailLab.SENDER, "late@customer.example");
        Patience.await()
                .until(() -> LAB.cli("queue", "list", "--json").orFail().out().contains("late@customer.example"));

        LAB.kill();
        primary.resume();
        LAB.start();

        assertThat(letter.awaitAt(primary, "late@customer.example").endsWith(letter.bytes()))
                .isTrue();
    }
}
