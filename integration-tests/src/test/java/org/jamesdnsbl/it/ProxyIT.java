package org.jamesdnsbl.it;

import static org.assertj.core.api.Assertions.assertThat;

import org.jamesdnsbl.harness.HaProxy;
import org.jamesdnsbl.harness.MailClient;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Messages;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProxyIT {
    @RegisterExtension
    static final MailLab LAB = MailLab.standalone()
            .setting("smtp.proxy_networks", "127.0.0.1")
            .policy(
                    "context one { env_to { one.example; }; relay ${primary:one}; dnsbl bl bl.test \"listed %s\"; dnsbl_list bl; };");

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void theClientBehindHaProxyIsJudged(int version) {
        String listed = LAB.dns().listedClient("bl.test");
        try (HaProxy proxy = HaProxy.start(LAB.port(), version);
                MailClient spammer = MailClient.connect(proxy.port(), listed);
                MailClient friend = MailClient.connect(proxy.port(), "127.7.0.1")) {
            assertThat(spammer.from(MailLab.SENDER).rcpt("bob@one.example")).isEqualTo("550 5.7.1 listed " + listed);
            assertThat(friend.startTls().send(MailLab.SENDER, Messages.text("hi"), "v" + version + "@one.example"))
                    .startsWith("250");
        }
        assertThat(LAB.primary("one").await("v" + version + "@one.example").text())
                .contains("([127.7.0.1])");
    }

    @Test
    void nobodyElseMayConnectAndAProxyMustNameItsClient() {
        try (MailClient stranger = MailClient.open(LAB.port(), "127.7.0.2");
                MailClient mute = MailClient.open(LAB.port(), "127.0.0.1")) {
            assertThat(stranger.reply()).startsWith("421").contains("proxies only");
            assertThat(mute.ask("EHLO client.example.org")).isEmpty();
        }
    }
}
