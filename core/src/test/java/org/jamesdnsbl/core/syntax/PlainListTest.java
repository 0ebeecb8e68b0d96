package org.jamesdnsbl.core.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.util.List;
import org.jamesdnsbl.core.config.Conf;
import org.jamesdnsbl.core.config.ConfTestBase;
import org.jamesdnsbl.core.config.LoadedPolicy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlainListTest extends ConfTestBase {
    private static final String RECIPIENTS = "recipients { include_list \"list\"; };";

    private LoadedPolicy load(String statement, String text) {
        return conf.file("list", text).load(Conf.MAIN + "context a { " + statement + " };");
    }

    private static List<String> entries(LoadedPolicy loaded) {
        return Conf.print(loaded)
                .lines()
                .dropWhile(line -> !line.startsWith("context a"))
                .filter(line -> !line.contains("{") && !line.contains("}"))
                .map(line -> line.strip().replace(";", ""))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ann@a.example\nbob@a.example",
                "# staff\n\n  Ann@A.example;  # left, see eve@a.example\rbob@a.example,\r\n",
                "Email\nann@a.example\n\u200Bbob@a.example\u00A0\n",
                "Name,Room,E-Mail\n\"Lee, Ann\",\"12\nnorth\",ann@a.example\n,,\nLee, Bob,3,bob@a.example",
                "sep=;\nName;Mail;Manager\nAnn;ann@a.example;eve@a.example\nBob;=\"bob@a.example\";eve@a.example",
                "Name\tAddress\tContact\nAnn\t1 High St.\tann@a.example\nBob\t2 Low Rd\tbob@a.example",
                "#TYPE Mailbox\n\"Alias\",\"PrimarySmtpAddress\"\n\"ann.page\",\"ann@a.example\"\nbob@a.example",
                "\u540D\u524D,\u30E1\u30FC\u30EB\nAnn,ann@a.example\nBob,bob@a.example",
                "ann.page,ann@a.example,a.example\nb.smith,bob@a.example,a.example",
                "Name,Email\nAnn,ann@a.example\nEmail,Name\nbob@a.example,Bob",
                "Name,proxyAddresses\nAnn,\"SMTP:ann@a.example;smtp:bob@a.example;SIP:eve@a.example;X500:/o=A\"",
                "\u2018ann@a.example\u2019\n\u201Cbob@a.example\u201D",
                "'ann@a.example'\n\u00ABbob@a.example\u00BB",
                "\"ann@a.example\nbob@a.example\"",
                "\"Lee, Ann\" <ann@a.example>\n\"eve@a.example\" <bob@a.example>",
                "Ann Lee ann@a.example\nbob@a.example (Bob)",
                "mailto:ann@a.example?subject=x\nBob [mailto:bob%40a.example]",
                "ann@a.example<mailto:ann@a.example>\nSMTP:bob@a.example",
                "ann@a.example   OK\nbob@a.example\tx"
            })
    void readsAListAsPeopleSaveIt(String text) {
        LoadedPolicy loaded = load(RECIPIENTS, text);
        assertThat(entries(loaded)).containsExactly("ann@a.example", "bob@a.example");
        assertThat(loaded.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Joe                          | joe@ for that user
            Joe Smith                    | holds no entry
            joe@a.example,eve@a.example  | may mean "joe@a.example" or "eve@a.example"
            joe @a.example               | holds no entry
            joe smith@a.example          | holds no entry
            Exported from crm.example.com | holds no entry
            192.0.2.1                    | client_list
            joe@a..example               | expected user@domain
            joe@a.example DUNNO          | own action
            """)
    void aDoubtfulLineIsSkippedWithItsNumber(String line, String advice) {
        LoadedPolicy loaded = load(RECIPIENTS, "ann@a.example\n\n" + line + "\nbob@a.example\n");
        assertThat(entries(loaded)).containsExactly("ann@a.example", "bob@a.example");
        assertThat(loaded.warnings())
                .singleElement()
                .asString()
                .startsWith("list:3:1: warning: skipped")
                .contains(advice);
    }

    @Test
    void neitherTitleNorHeaderNorNamesNorContactsBecomeRelayDomains() {
        LoadedPolicy loaded = load("relay mail.a.example; env_to { include_list \"list\"; };", """
                Customers of admin@isp.example;;;
                Name;Domain;E-Mail;Primary
                J.Smith;a.example;j@free.example;mail.a.example
                Ann;*.b.example;;
                Bob;;bob@free.example;mail.c.example
                """);
        assertThat(loaded.policy().routes()).containsOnlyKeys("a.example", ".b.example");
        assertThat(loaded.warnings()).map(warning -> warning.substring(0, 7)).containsExactly("list:1:", "list:5:");
    }

    @Test
    void givesEachEntryTheValueUnlessItsOwnActionContradicts() {
        String table = "pest.example REJECT ask abuse@a.example\n<> OK\n*@b.example\nspam@\n";
        assertThat(entries(load("env_from { include_list \"list\" black; };", table)))
                .containsExactly("pest.example black", "\"<>\" black", "b.example black", "spam@ black");
        assertThat(entries(load("env_from { include_list \"list\" white; };", table)))
                .containsExactly("\"<>\" white", "b.example white", "spam@ white");
    }

    @Test
    void readsClientsAndHosts() {
        assertThat(entries(load(
                        "client_list { include_list \"list\" reject; };",
                        "Who,IP,Gateway\nx,192.0.2.0/24,192.0.2.1\ny,[2001:DB8::]/32,\n")))
                .containsExactly("192.0.2.0/24 reject", "2001:db8::/32 reject");
        assertThat(entries(load(
                        "content on { ignore { include_list \"list\"; }; };",
                        "URL\nhttps://www.a.example/x\n*.b.example\n")))
                .containsExactly("www.a.example", "b.example");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "windows-1252"})
    void readsEachEncoding(String charset) {
        conf.file("list", "Name\tE-Mail\r\nJ\u00FCrgen\tj@b\u00FCcher.example\r\n".getBytes(Charset.forName(charset)));
        assertThat(entries(conf.load("context a { " + RECIPIENTS + " };"))).containsExactly("j@xn--bcher-kva.example");
    }

    @Test
    void aWorkbookAndAMissingValueAreErrors() {
        conf.file("list", new byte[] {'P', 'K', 3, 4, 0, 0});
        assertThat(conf.error("context a { " + RECIPIENTS + " };"))
                .startsWith("list:1:1:")
                .contains("as CSV");
        assertThat(conf.error("context a { env_from { include_list \"list\"; }; };"))
                .contains("expected white, black");
    }
}
