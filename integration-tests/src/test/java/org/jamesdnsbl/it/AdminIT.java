package org.jamesdnsbl.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.regex.Pattern;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Programs;
import org.jamesdnsbl.harness.Run;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AdminIT {
    @RegisterExtension
    static final MailLab LAB = AdminLab.create();

    @BeforeAll
    static void fill() {
        AdminLab.fill(LAB, MailLab.SENDER, "=?utf-8?q?Gr=C3=BC=C3=9Fe?=");
    }

    @ParameterizedTest
    @CsvSource({
        "GET, /metrics",
        "GET, /dnsbl",
        "GET, /dnsbl/",
        "GET, /dnsbl/decisions",
        "GET, /dnsbl//decisions",
        "GET, //dnsbl/held",
        "POST, /dnsbl/held/release?id=1",
        "POST, /dnsbl/queue/flush?destination=x"
    })
    void allButTheHealthCheckNeedTheToken(String method, String path) throws Exception {
        for (String token : List.of("", "wrong")) {
            var response = AdminLab.send(LAB, method, path, token);
            assertThat(response.statusCode()).isEqualTo(401);
            assertThat(response.body()).doesNotContain("shop.example", "mx2.example.net");
        }
    }

    @Test
    void theTokenIsPrivateAndTheHealthCheckPublic() throws Exception {
        assertThat(PosixFilePermissions.toString(
                        Files.getPosixFilePermissions(LAB.dataFolder().resolve("admin.token"))))
                .isEqualTo("rw-------");
        assertThat(LAB.log()).doesNotContain(AdminLab.token(LAB));
        assertThat(AdminLab.send(LAB, "GET", "/healthcheck", "").body()).startsWith("{\"status\":\"healthy\"");
    }

    @Test
    void promtoolAcceptsTheMetricsAndTheRulesUseThem() throws Exception {
        String metrics = AdminLab.get(LAB, "/metrics");
        assertThat(metrics)
                .contains(
                        "dnsbl_decisions_total{context=\"customers.shop\",outcome=\"reject\",reason=\"listed\"} 1",
                        "dnsbl_list_up{list=\"spam\"} 1",
                        "dnsbl_queue_messages{destination=\"relay "
                                + LAB.primary("club").address() + "\"} 1",
                        "dnsbl_held_messages 1")
                .doesNotContain("secretkey");
        String promtool = Programs.find("promtool", "prometheus");
        Run.of(List.of(promtool, "check", "metrics"), metrics).orFail();
        Path rules = Checkout.ROOT.resolve("conf-samples/prometheus/alerts.yml");
        Run.of(promtool, "check", "rules", rules.toString()).orFail();
        assertThat(Pattern.compile("dnsbl_\\w+")
                        .matcher(Files.readString(rules))
                        .results()
                        .map(name -> name.group())
                        .filter(name -> !metrics.contains(name))
                        .distinct())
                .containsExactly("dnsbl_redis_up");
    }

    @Test
    void theJsonAnswersWhyAndWhatIsStuck() throws Exception {
        assertThat(AdminLab.get(LAB, "/dnsbl/decisions?q=REJECT+bob@shop"))
                .contains("\"reason\":\"listed\"", "dnsbl.conf:5")
                .doesNotContain("eve@");
        assertThat(AdminLab.get(LAB, "/dnsbl/held")).contains("\"subject\":\"Gr\\u00FC\\u00DFe\"", "html_limit");
        assertThat(AdminLab.get(LAB, "/dnsbl/explain?from=x@pest.example&to=bob@shop.example"))
                .contains("\"sender\":\"black\"");
        assertThat(AdminLab.send(LAB, "GET", "/dnsbl/explain?to=a@b&client=nonsense", AdminLab.token(LAB))
                        .statusCode())
                .isEqualTo(400);
        assertThat(AdminLab.send(LAB, "POST", "/dnsbl/held/release?id=none", AdminLab.token(LAB))
                        .statusCode())
                .isEqualTo(404);
    }
}
