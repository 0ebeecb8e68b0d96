package org.jamesdnsbl.it;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Messages;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The admin port as customers, and sloppy or slow clients, meet it. */
class AdminPortIT {
    @RegisterExtension
    static final MailLab LAB = AdminLab.create();

    private static final byte[] LARGE =
            Messages.raw("Subject: clubsecret\n\n" + "a line of the club's mail\n".repeat(300_000));

    private static String shop;
    private static String club;
    /** Held for the shop, and waiting for the club. */
    private static String shared;

    private static String clubsOwn;

    @BeforeAll
    static void fill() throws Exception {
        AdminLab.fill(LAB, MailLab.SENDER, "for both");
        assertThat(LAB.send(LARGE, "eve@club.example")).startsWith("250");
        shop = LAB.cli("token", "add", "customers.shop").orFail().out().strip();
        club = LAB.cli("token", "add", "customers.club").orFail().out().strip();
        await().until(() -> AdminLab.get(LAB, "/dnsbl/history?q=clubsecret").contains("waiting for"));
        shared = field("id", AdminLab.get(LAB, "/dnsbl/held"));
        clubsOwn = field("id", AdminLab.get(LAB, "/dnsbl/waiting?q=clubsecret"));
    }

    private static String field(String name, String json) {
        Matcher found = Pattern.compile("\"" + name + "\":\"([^\"]*)").matcher(json);
        assertThat(found.find()).as(json).isTrue();
        return found.group(1);
    }

    private static HttpResponse<String> call(String request, String token) throws Exception {
        String[] words =
                request.replace("SHARED", shared).replace("CLUBS", clubsOwn).split(" ");
        return AdminLab.send(LAB, words[0], words[1], token);
    }

    private static Socket ask(String source, String bytes) throws IOException {
        Socket socket = new Socket();
        socket.setReceiveBufferSize(4096);
        socket.setSoTimeout(30_000);
        socket.bind(new InetSocketAddress(InetAddress.getByName(source), 0));
        socket.connect(new InetSocketAddress("127.0.0.1", LAB.port("admin")));
        socket.getOutputStream().write(bytes.getBytes(ISO_8859_1));
        return socket;
    }

    private static String raw(String source, String bytes) throws IOException {
        try (Socket socket = ask(source, bytes)) {
            socket.shutdownOutput();
            return new String(socket.getInputStream().readAllBytes(), ISO_8859_1);
        }
    }

    private static String get(String path, String token) {
        return "GET " + path + " HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer " + token + "\r\n\r\n";
    }

    @ParameterizedTest
    @CsvSource({
        "GET /dnsbl/, 200",
        "GET /dnsbl/history, 200",
        "GET /dnsbl/history?q=club.example, 200",
        "GET /dnsbl/history?q=CLUBS, 200",
        "GET /dnsbl/history?customer=customers, 200",
        "GET /dnsbl/history?customer=customers.club, 200",
        "GET /dnsbl/waiting, 200",
        "GET /dnsbl/waiting?before=now&customer=customers.club, 200",
        "GET /dnsbl/held?q=SHARED, 200",
        "GET /dnsbl/message?id=SHARED, 200",
        "GET /dnsbl/message?id=SHARED&as=text, 200",
        "GET /dnsbl/message?id=SHARED&to=eve@club.example, 404",
        "GET /dnsbl/message?id=CLUBS, 404",
        "GET /dnsbl/message?id=CLUBS&as=text&customer=customers.club, 404",
        "POST /dnsbl/held/release?id=CLUBS, 404",
        "POST /dnsbl/held/delete?id=SHARED, 403",
        "POST /dnsbl/waiting/delete?id=CLUBS, 403",
        "POST /dnsbl/waiting/flush?id=CLUBS, 403",
        "POST /dnsbl/queue/flush?destination=x, 403",
        "GET /dnsbl/queue, 403",
        "GET /dnsbl/customers, 403",
        "GET /dnsbl/decisions, 403",
        "GET /dnsbl/explain?to=bob@shop.example, 403",
        "GET /dnsbl/status, 403",
        "GET /dnsbl/outcomes, 403",
        "GET /dnsbl/contexts, 403",
        "GET /dnsbl/lists, 403",
        "GET /dnsbl/metrics, 403",
        "GET /metrics, 403",
        "GET /dnsbl/history/../decisions, 403"
    })
    void noRouteTellsTheShopOfTheClub(String request, int status) throws Exception {
        HttpResponse<String> response = call(request, shop);
        assertThat(response.statusCode()).isEqualTo(status);
        assertThat(response.body()).doesNotContain("club", "eve@", clubsOwn);
    }

    @Test
    void eachSeesItsOwnPartOfASharedMessage() throws Exception {
        assertThat(call("GET /dnsbl/history?q=SHARED", shop).body()).contains("sales@", "\"held\"");
        assertThat(call("GET /dnsbl/history?q=SHARED", club).body())
                .contains("eve@", "\"waiting\"")
                .doesNotContain("shop");
        assertThat(call("GET /dnsbl/waiting?q=sales@shop.example", club).body()).isEqualTo("[]");
        assertThat(call("GET /dnsbl/held", club).body()).isEqualTo("[]");
        assertThat(call("POST /dnsbl/held/release?id=SHARED", club).statusCode())
                .isEqualTo(404);
        assertThat(call("GET /dnsbl/held", shop).body()).contains("sales@");
    }

    @Test
    void aMessageIsADownloadOfItsVeryBytes() throws Exception {
        HttpResponse<String> response = call("GET /dnsbl/message?id=CLUBS", club);
        assertThat(response.body().endsWith(new String(LARGE, ISO_8859_1))).isTrue();
        assertThat(response.headers().map())
                .containsEntry("content-type", List.of("application/octet-stream"))
                .containsEntry("x-content-type-options", List.of("nosniff"))
                .containsEntry("content-disposition", List.of("attachment; filename=\"" + clubsOwn + ".eml\""));
    }

    @ParameterizedTest
    @ValueSource(strings = {"history", "waiting"})
    void pagesFollowByCursor(String route) throws Exception {
        String first = call("GET /dnsbl/" + route + "?limit=1&before=now", club).body();
        String second = call("GET /dnsbl/" + route + "?limit=1&before=" + field("cursor", first), club)
                .body();
        assertThat(List.of(field("id", first), field("id", second))).containsExactly(clubsOwn, shared);
        assertThat(call("GET /dnsbl/" + route + "?before=" + field("cursor", second), club)
                        .body())
                .isEqualTo("[]");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "history?limit=-1",
                "history?state=open",
                "history?since=soon",
                "history?before=x",
                "held?before=x",
                "message",
                "history?q=%zz"
            })
    void aMistakeIsNamed(String route) throws IOException {
        assertThat(raw("127.0.0.1", get("/dnsbl/" + route, shop)))
                .startsWith("HTTP/1.1 400")
                .contains("{\"error\":");
    }

    @Test
    void sloppyRequestsGetTheirStatus() throws IOException {
        String operator = AdminLab.token(LAB);
        assertThat(raw("127.0.0.1", "EHLO there\r\n\r\n")).startsWith("HTTP/1.1 400");
        assertThat(raw("127.0.0.1", "POST /dnsbl/held/release HTTP/1.1\r\nContent-Length: 999999999\r\n\r\n"))
                .startsWith("HTTP/1.1 413");
        assertThat(raw("127.0.0.1", get("/dnsbl/held/release?id=" + shared, operator)))
                .startsWith("HTTP/1.1 405");
        assertThat(raw("127.0.0.1", get("http://proxy.example/dnsbl/lists", operator)))
                .startsWith("HTTP/1.1 200");
        assertThat(raw("127.0.0.1", "HEAD /healthcheck HTTP/1.0\r\n\r\n"))
                .startsWith("HTTP/1.1 200")
                .endsWith("\r\n\r\n");
        assertThat(
                        raw(
                                "127.0.0.1",
                                "POST /dnsbl/held/release HTTP/1.1\r\nAuthorization: Bearer " + operator
                                        + "\r\nContent-Type: application/x-www-form-urlencoded\r\nContent-Length: 7\r\n\r\nid=none"))
                .contains("no such message is held");
        try (Socket socket = ask("127.0.0.1", get("/" + "x".repeat(9000), operator))) {
            assertThat(new String(socket.getInputStream().readNBytes(12), ISO_8859_1))
                    .isEqualTo("HTTP/1.1 414");
        }
    }

    @Test
    void aContestedRouteDegradesHealthAndOnlyTheOperatorIsToldWhich() throws Exception {
        String twins =
                "context a { env_to { twin.example; }; relay 127.0.0.1:1; }; context b { env_to { twin.example; }; relay 127.0.0.1:2; };";
        Files.writeString(LAB.confFolder().resolve("dnsbl.conf"), twins, StandardOpenOption.APPEND);
        await().untilAsserted(() -> assertThat(call("GET /healthcheck", "").body())
                .startsWith("{\"status\":\"degraded\"")
                .doesNotContain("twin"));
        assertThat(AdminLab.get(LAB, "/dnsbl/status")).contains("twin.example");
        assertThat(AdminLab.get(LAB, "/metrics")).contains("dnsbl_configuration_problems 1");
    }

    @Test
    void wrongTokensAreThrottledButLockNobodyOut() throws IOException {
        for (int i = 0; i < 20; i++) {
            assertThat(raw("127.9.0.1", get("/dnsbl/history", "dnsbl_wrong" + i)))
                    .startsWith("HTTP/1.1 401");
        }
        assertThat(raw("127.9.0.1", get("/dnsbl/history", "wrong")))
                .startsWith("HTTP/1.1 429")
                .contains("Retry-After");
        assertThat(raw("127.9.0.1", get("/dnsbl/history", shop))).startsWith("HTTP/1.1 200");
        assertThat(raw("127.9.0.2", get("/dnsbl/history", "wrong"))).startsWith("HTTP/1.1 401");
        LAB.awaitLog("127.9.0.1 keeps sending wrong tokens");
    }

    @Test
    void clientsThatNeverFinishAskingOrNeverReadShutNobodyOut() throws Exception {
        List<Socket> slow = new ArrayList<>();
        try {
            for (int i = 0; i < 300; i++) {
                slow.add(ask("127.0.0.1", "GET /dnsbl/history HTTP/1.1\r\nX-Slow: "));
            }
            List<String> statuses = new ArrayList<>();
            for (int i = 0; i < 10; i++) {
                slow.add(ask("127.0.0.1", get("/dnsbl/message?id=" + clubsOwn, club)));
                statuses.add(
                        new String(slow.get(slow.size() - 1).getInputStream().readNBytes(12), ISO_8859_1));
            }
            assertThat(statuses).startsWith("HTTP/1.1 200").endsWith("HTTP/1.1 429");
            assertThat(call("GET /dnsbl/held", shop).body()).contains("sales@");
            assertThat(AdminLab.get(LAB, "/metrics"))
                    .contains("dnsbl_customer_waiting_messages{customer=\"customers.club\"} 2");
        } finally {
            for (Socket socket : slow) {
                socket.close();
            }
        }
        await().until(() -> call("GET /dnsbl/message?id=CLUBS", club).statusCode() == 200);
    }
}
