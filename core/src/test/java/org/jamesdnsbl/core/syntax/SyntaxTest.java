package org.jamesdnsbl.core.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.config.ConfTestBase;
import org.jamesdnsbl.core.config.PolicyLoader;
import org.jamesdnsbl.core.context.Selection;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SyntaxTest extends ConfTestBase {
    @Test
    void printsEachWordInOneSpelling() {
        assertThat(conf.canonical("""
                "CONTEXT" Main{// a comment
                  DNSBL BL "BL.Example." "Keeps #Case; // and {%s}";
                  dnsbl_list BL=127.0.0.3,127.0.0.2/WARN bl&0x0c/reject "bl&0.0.0.4/accept";# another
                  rbl_domains " a.example/Warn:b.example = 127.0.0.2 , 127.0.0.4 ";
                  relay Mail.Example:25 [2001:DB8::1]:2525 ::1;
                  white_regex "^A\\d+\\\\";
                  env_to{Bücher.example <Bob+Shop@Example.COM>}
                  env_from "" { <> BLACK "a b@x.example" "white" }
                  rate_limit 007 { "include" 1 2 fred 3
                      42 4 }
                  content ON { tld { .COM } host_limit SOFT 3; }
                }""")).isEqualTo("""
                context main {
                    dnsbl bl bl.example "Keeps #Case; // and {%s}";
                    dnsbl_list bl=127.0.0.2,127.0.0.3/warn bl&12 bl&4/accept;
                    rbl_domains "a.example/warn : b.example=127.0.0.2,127.0.0.4";
                    relay mail.example [2001:db8::1]:2525 [::1];
                    white_regex "^A\\d+\\\\";
                    env_to {
                        xn--bcher-kva.example;
                        bob+shop@example.com;
                    };
                    env_from {
                        "<>" black;
                        "a b@x.example" white;
                    };
                    rate_limit 7 {
                        "include" 1 2;
                        fred 3;
                        42 4;
                    };
                    content on {
                        tld {
                            com;
                        };
                        host_limit soft 3;
                    };
                };
                """);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            dnsbl_lists a;                           | 2:1: found "dnsbl_lists"  | such as dnsbl_list
            uribl u.example "m";                     | 2:1: found "uribl"        | belongs in a content block
            dnsbl_list nosuch;                       | 2:12: found "nosuch"      | an ancestor defines
            dnsbl a a.example; dnswl_list a;         | 2:31: found "a"           | the name of a dnswl
            dnsbl a a.example "%s %s %s";            | 2:19:                     | at most two %s
            dnsbl a a.example "open;                 | 2:19:                     | not closed
            dnsbl a a.example “curly”;               | 2:19:                     | curly
            dnsbl a a.example; dnsbl_list a/drop;    | 2:31: found "a/drop"      | /reject, /warn or /accept
            dnsbl a a.example; dnsbl_list a=127.0.2; | 2:31: found "a=127.0.2"   | IPv4 addresses
            dnsbl a a.example; dnsbl_list a&256;     | 2:31:                     | 1 to 255
            dnswl w w.example 256;                   | 2:19:                     | 0 to 255
            relay;                                   | 2:6: found ";"            | host
            relay a.example:99999;                   | 2:7:                      | 1 to 65535
            mode loud;                               | 2:6: found "loud"         | enforce or observe
            white_regex "(a";                        | 2:13:                     | missing closing )
            white_regex "((a{999}){999}){999}";      | 2:13:                     | written out
            autowhite 99999999999 "f";               | 2:11:                     | whole number
            rate_limit 1 2 3 {};                     | 2:18: found "{"           | whole number
            env_to { a.*.example; };                 | 2:10: found "a.*.example" | user@domain
            env_to { "<>"; };                        | 2:10:                     | user@domain
            env_from { a.example purple; };          | 2:12: found "purple"      | child context
            env_from { a.example; };                 | 2:21: found ";"           | white, black
            env_to { a.example; env_from {}          | 2:21: found "env_from"    | missing above
            context b {}; context B {};              | 2:15:                     | second context "a.b"
            content on { dcc_greylist yes; };        | 2:27:                     | DCC queries are not supported
            content on { dcc_bulk_threshold 50; };   | 2:33:                     | DCC queries are not supported
            content on { uribl u.example/warn "m"; } | 2:20:                     | a DNS zone
            context b {                              | 3:3: found the end        | block of line 1
            """)
    void anErrorNamesThePlaceAndWhatWasExpected(String statement, String start, String expectation) {
        assertThat(conf.error("context a {\n" + statement + "\n};"))
                .startsWith("dnsbl.conf:" + start)
                .contains(expectation);
    }

    @Test
    void aForgottenSemicolonDoesNotMakeTheNextStatementAHost() {
        assertThat(conf.error("context a {\n relay a.example\n verify b.example;\n};"))
                .isEqualTo("dnsbl.conf:3:2: found \"verify\", expected \";\" to end the relay of line 2");
    }

    @Test
    void aFileWithoutAContextIsAnError() {
        assertThat(conf.error("# nothing\n")).startsWith("dnsbl.conf:2:1:").contains("at least one context");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "dnsbl SECRET.bl.example \"no name\";",
                "dnsbl bl SECRET.bl..example;",
                "dnsbl bl other SECRET.bl.example x;  dnsbl_list SECRET.bl.example;",
                "dnsbl_list SECRET.bl.example;",
                "SECRET.bl.example;",
                "rbl_domains \"a.example : SECRET.bl.example/drop\";",
                "content on { uribl SECRET.bl.example=x \"m\"; };"
            })
    void anErrorHidesAnAccessKey(String statement) {
        assertThat(conf.error("context a { " + statement + " };")).doesNotContainIgnoringCase("secret");
    }

    @Test
    void limitsGivePositionedErrors() {
        assertThat(conf.error("context a {".repeat(50_000))).matches("dnsbl.conf:1:\\d+: .* at most 100 deep");
        assertThat(conf.error("context " + "a".repeat(5000))).startsWith("dnsbl.conf:1:9: found a very long word");
        assertThat(conf.error("context a { relay " + "h ".repeat(2000))).contains("at most 1000 words");
        assertThat(conf.error("context a { white_regex \"" + "(".repeat(2000) + ")".repeat(2000) + "\"; }"))
                .contains("50 groups deep");
    }

    @Test
    void theLargestRegexesCompileAndMatch() {
        for (String regex : List.of("(a?){1000}b", "a?".repeat(2000) + "b", "[" + "b".repeat(4000) + "]")) {
            assertThat(Regexes.compile(regex).matcher("aab").find()).isTrue();
        }
    }

    @ParameterizedTest
    @CsvSource({"UTF-8,false", "UTF-8,true", "UTF-16LE,true", "UTF-16BE,true", "windows-1252,false"})
    void readsSmallAndLargeFilesAsEditorsSaveThem(String charset, boolean mark) {
        for (String padding : List.of("", "ü".repeat(70_000))) {
            for (String lineEnd : List.of("\n", "\r\n", "\r")) {
                String text = "context a { #" + padding + "\n\nenv_to {\u00A0bücher.example } }\n";
                conf.file(
                        "dnsbl.conf",
                        ((mark ? "\uFEFF" : "") + text.replace("\n", lineEnd)).getBytes(Charset.forName(charset)));
                Selection selection = PolicyLoader.load(conf.folder())
                        .policy()
                        .select(Address.NULL, Address.of("bob@xn--bcher-kva.example"));
                assertThat(selection.context().position()).hasToString("dnsbl.conf:1:1");
                assertThat(selection.contextPosition()).hasToString("dnsbl.conf:3:10");
            }
        }
    }

    @Test
    void aLineAddedInWindows1252DoesNotGarbleTheUtf8Ones() throws IOException {
        Path list = conf.file("list", "bücher.example\n").folder().resolve("list");
        Files.writeString(list, "café.example\n", Charset.forName("windows-1252"), StandardOpenOption.APPEND);
        assertThat(conf.canonical("context a { env_to { include \"list\"; }; };"))
                .contains("xn--bcher-kva.example;", "xn--caf-dma.example;");
    }

    @Test
    void aVeryLongLineIsNotCutInsideACharacter() {
        String logins = "€ 1; ".repeat(50_000);
        assertThat(conf.canonical("context a { rate_limit { " + logins + "} }").lines())
                .filteredOn(line -> line.endsWith(" 1;"))
                .hasSize(50_000)
                .containsOnly("        € 1;");
    }
}
