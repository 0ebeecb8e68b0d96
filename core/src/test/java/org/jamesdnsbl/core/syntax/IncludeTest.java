package org.jamesdnsbl.core.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.config.Conf;
import org.jamesdnsbl.core.config.ConfTestBase;
import org.jamesdnsbl.core.context.Policy;
import org.junit.jupiter.api.Test;

class IncludeTest extends ConfTestBase {
    @Test
    void standsForContextsStatementsAndEntries() {
        conf.file("Top.conf", "context a { include \"body\"; }")
                .file("body", "env_from { include \"senders\"; } content on { include \"content\"; }")
                .file("senders", "x.example black")
                .file("content", "spamassassin 5;");
        assertThat(conf.canonical("include \"Top.conf\";"))
                .isEqualTo(conf.canonical("context a { env_from { x.example black } content on { spamassassin 5; } }"));
    }

    @Test
    void looksInTheFolderAndThenBesideTheIncludingFile() {
        conf.file("sub/a.conf", "env_from { include \"both\"; include \"beside\"; }")
                .file("both", "x.example white")
                .file("sub/both", "x.example black")
                .file("sub/beside", "\n y.example black");
        Policy policy = conf.policy("context a { include \"sub/a.conf\"; }");
        assertThat(Conf.decide(policy, "u@x.example", "bob@a.example")).isEqualTo("a WHITE");
        assertThat(policy.select(Address.of("u@y.example"), Address.of("bob@a.example"))
                        .senderPosition())
                .hasToString("sub/beside:2:2");
    }

    @Test
    void aCycleShowsItsChainEvenThroughALink() throws IOException {
        conf.file("a", "include \"b\";").file("b", "include \"link\";");
        Files.createSymbolicLink(conf.folder().resolve("link"), Path.of("a"));
        assertThat(conf.error("include \"a\";")).startsWith("b:1:9:").contains("dnsbl.conf -> a -> b -> link");
    }

    @Test
    void whatCannotBeReadIsReportedWhereItIsNamed() {
        conf.file("folder/file", "");
        assertThat(conf.error("\ninclude \"gone\";"))
                .startsWith("dnsbl.conf:2:9:")
                .contains("gone", "no such file");
        assertThat(conf.error("include \"folder\";"))
                .startsWith("dnsbl.conf:1:9:")
                .contains("not a regular file");
    }

    @Test
    void aFileMustCloseItsOwnBlocks() {
        conf.file("half", "env_to { a.example;");
        assertThat(conf.error("context a { include \"half\"; }; };")).startsWith("half:1:20: found the end");
    }

    @Test
    void depthIsLimited() {
        IntStream.range(0, 70).forEach(i -> conf.file("f" + i, "include \"f" + (i + 1) + "\";"));
        assertThat(conf.error("include \"f0\";")).startsWith("f63:1:9:").contains("at most 64 deep");
    }
}
