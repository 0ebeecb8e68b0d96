package org.jamesdnsbl.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Messages;
import org.jamesdnsbl.harness.Rbldnsd;
import org.jamesdnsbl.harness.SpamAssassin;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** The content checks of a running server, against Debian's rbldnsd and spamd. */
class ContentIT {
    @AutoClose
    static final SpamAssassin SPAMD = SpamAssassin.start();

    @AutoClose
    static final Rbldnsd LISTS = Rbldnsd.start(
            new Rbldnsd.Dataset("uri.test", "dnset", "listed.co.uk"),
            new Rbldnsd.Dataset("sbl.test", "ip4set", "127.0.0.2\n192.0.2.7"),
            new Rbldnsd.Dataset("example.net", "generic", "hosted A 192.0.2.7"));

    @RegisterExtension
    static final MailLab LAB = MailLab.standalone()
            .policy("""
                    context main {
                        relay ${primary:one};
                        env_to { a.example; };
                        content on {
                            filter sbl.test "host %s at %s";
                            uribl uri.test "domain %s is listed";
                            spamassassin 50;
                        };
                    };
                    """)
            .setting("dns.servers", LISTS.address())
            .setting("spamd.address", SPAMD.address());

    @Test
    void rejectsGtube() {
        assertThat(LAB.send(Messages.text(SpamAssassin.GTUBE), "bob@a.example"))
                .startsWith("550 5.7.1")
                .contains("SpamAssassin score");
    }

    @Test
    void rejectsAListedLink() {
        assertThat(LAB.send(Messages.html("<a href='http://www.&#108;isted.co.uk/'>x</a>"), "bob@a.example"))
                .startsWith("550 5.7.1 domain listed.co.uk is listed");
    }

    @Test
    void rejectsAHostAtAListedAddress() {
        assertThat(LAB.send(Messages.text("see hosted.example.net"), "bob@a.example"))
                .startsWith("550 5.7.1 host hosted.example.net at 192.0.2.7");
    }

    @Test
    void rejectsWhatItCannotScanAndNamesTheLimit() {
        assertThat(LAB.send(Messages.raw("Content-Type: message/rfc822\n\n".repeat(200)), "bob@a.example"))
                .startsWith("550 5.7.1")
                .contains("depth limit of 100");
    }

    @Test
    void deliversCleanMailUnchanged() {
        byte[] message = Messages.text("see http://clean.example.net/");
        assertThat(LAB.send(message, "clean@a.example")).startsWith("250");
        assertThat(LAB.primary("one").await("clean@a.example").endsWith(message))
                .isTrue();
    }

    @Test
    void scanJudgesAsTheServerDoes(@TempDir Path folder) throws IOException {
        Files.write(folder.resolve("1"), Messages.text("http://listed.co.uk/"));
        Files.write(folder.resolve("2"), Messages.text("nothing"));
        List<String> lines = LAB.cli("scan", folder.toString(), "--to", "bob@a.example", "--json")
                .orFail()
                .lines();
        assertThat(lines).hasSize(2);
        assertThat(lines.get(0)).contains("\"verdict\":\"reject\"", "\"reason\":\"uribl\"", "dnsbl.conf:6");
        assertThat(lines.get(1)).contains("\"context\":\"main\"", "\"verdict\":\"pass\"");
    }
}
