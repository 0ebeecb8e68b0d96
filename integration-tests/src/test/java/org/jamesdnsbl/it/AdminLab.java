package org.jamesdnsbl.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import org.jamesdnsbl.harness.MailClient;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Messages;

/** A server with its admin port on, and something to show in every part of the status page. */
final class AdminLab {
    static final String HOSTILE_SENDER = "\"<img/src=x/onerror=alert(1)\"@example.org";
    static final String HOSTILE_SUBJECT = "<script>alert(2)</script> & <b>bold</b>";

    private AdminLab() {}

    static MailLab create() {
        return MailLab.standalone()
                .setting("admin.listen", "127.0.0.1:${port:admin}")
                .setting("queue.retry", "10m")
                .setting("queue.retry_max", "10m")
                .before(lab -> lab.dns().list("127.0.0.2", "secretkey.bl.test"))
                .policy("""
                context main { env_from unknown { "<>" black; }; };
                context customers {
                    dnsbl spam secretkey.bl.test "Mail from %s refused: listed";
                    context shop {
                        env_to { shop.example; }; relay ${primary:shop}; dnsbl_list spam;
                        env_from { pest.example black; };
                        content on { html_limit on 1 "too many unknown HTML tags"; };
                    };
                    context club { env_to { club.example; }; relay ${primary:club}; };
                };
                """);
    }

    /** One refusal by a list, one message held for the shop, and one waiting for the club's primary. */
    static void fill(MailLab lab, String sender, String subject) {
        lab.primary("club").stop();
        assertThat(lab.rcpt(lab.dns().listedClient("secretkey.bl.test"), sender, "bob@shop.example"))
                .startsWith("550");
        try (MailClient smtp = lab.client()) {
            byte[] message = Messages.raw("Subject: " + subject + "\nContent-Type: text/html\n\n<xa><xb>\n");
            assertThat(smtp.send(sender, message, "sales@shop.example", "eve@club.example"))
                    .startsWith("250");
        }
        await().until(() -> get(lab, "/dnsbl/held").contains("sales@")
                && get(lab, "/dnsbl/queue").contains("refused"));
    }

    static String token(MailLab lab) throws IOException {
        return Files.readString(lab.dataFolder().resolve("admin.token")).strip();
    }

    static String url(MailLab lab, String path) {
        return "http://127.0.0.1:" + lab.port("admin") + path;
    }

    static String get(MailLab lab, String path) throws IOException, InterruptedException {
        return send(lab, "GET", path, token(lab)).body();
    }

    static HttpResponse<String> send(MailLab lab, String method, String path, String token)
            throws IOException, InterruptedException {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(url(lab, path))).method(method, HttpRequest.BodyPublishers.noBody());
        if (!token.isEmpty()) {
            request.header("Authorization", "Bearer " + token);
        }
        return HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .build()
                .send(request.build(), HttpResponse.BodyHandlers.ofString());
    }
}
