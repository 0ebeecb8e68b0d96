package org.jamesdnsbl.server.smtp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import org.jamesdnsbl.adapter.Addresses;
import org.jamesdnsbl.core.address.Address;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PathArgumentTest {
    /** RFC 5321, 4.1.2 with RFC 6531's letters, and a domain that may be missing. */
    private static final Pattern WELL_FORMED = Pattern.compile(
            "(?:ATOM(?:\\.ATOM)*|\"(?:[^\"\\\\\\p{Cc}]|\\\\[\"\\\\])*\")(?:@(?:[\\w\\p{L}.-]+|\\[[IPv\\p{XDigit}:.]+]))?"
                    .replace("ATOM", "[\\w!#\\$%&'*+/=?^`{|}~\\p{L}-]+"));

    private static Address sender(String argument) throws BadPathException {
        return PathArgument.parse("FROM", argument).address();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            FROM:<Ann.Lee@Example.org>                      | Ann.Lee@Example.org
            from \t: \t<ann@example.org>\tSIZE=5            | ann@example.org
            FROM:ann@example.org AUTH=<bob@example.org>     | ann@example.org
            FROM:<<ann@example.org>>                        | ann@example.org
            FROM:< ann @ example . org. (home (old))>       | ann@example.org
            FROM:<"Lee, <Ann>" <ann@example.org>>           | ann@example.org
            FROM: Ann Lee <ann@example.org> SIZE=5          | ann@example.org
            FROM:<staff:ann@example.org;>                   | ann@example.org
            FROM:<@a.example,@b.example:ann@example.org>    | ann@example.org
            FROM:<"ann@example.org">                        | ann@example.org
            FROM:<"ann"."lee"@example.org>                  | ann.lee@example.org
            FROM:<ann..lee.@example.org>                    | "ann..lee."@example.org
            FROM:<"a> SIZE=1 \\"b\\\\"@example.org>         | "a> SIZE=1 \\"b\\\\"@example.org
            FROM:<ann\\ lee@example.org>                    | "ann lee"@example.org
            FROM:<ann@home@example.org>                     | "ann@home"@example.org
            FROM:<@example.org>                             | ""@example.org
            FROM:<alerts@db_01.example.org>                 | alerts@db_01.example.org
            FROM:<zoë@bücher.example>                       | zoë@bücher.example
            FROM:<ups@192.0.2.1>                            | ups@[192.0.2.1]
            FROM:<ups@[::1]>                                | ups@[IPv6:::1]
            FROM:<ups@[IPv6:2001:DB8::1]>                   | ups@[IPv6:2001:DB8::1]
            FROM:<ann@example.org@>                         | ann@example.org
            FROM:<root>                                     | root
            FROM:<> AUTH=<ann@example.org>                  | ``
            FROM: < >                                       | ``
            FROM:<<>>                                       | ``
            """)
    void findsTheMailboxThatWasMeant(String argument, String mailbox) throws BadPathException {
        assertThat(sender(argument).text()).isEqualTo(mailbox);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            TO:<ann@example.org>                 | expected FROM:<address>
            FROM:                                | expected FROM:<address>
            FROM:<ann@example.org                | a closing > is missing
            FROM:<"ann@example.org>              | a closing " is missing
            FROM:<a@example.org><b@example.org>  | follows the closing >
            FROM:<a@example.org, b@example.org>  | expected one address
            FROM:<ann lee@example.org>           | needs quotes
            FROM:<ann@>                          | not a domain
            FROM:<ann@example..org>              | not a domain
            FROM:<ann@"example.org> X=<">        | not a domain
            FROM:<ann@[192.0.2.256]>             | not an IP address
            FROM:<ann@[IPv6:fe80::1%lo]>         | not an IP address
            FROM:<zo\uFFFD@example.org>          | not printable UTF-8
            """)
    void saysWhatIsWrong(String argument, String cause) {
        assertThatThrownBy(() -> sender(argument))
                .isInstanceOf(BadPathException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void anAddressHasUpTo900Bytes() throws BadPathException {
        String longest = "ë".repeat(444) + "@example.org";
        assertThat(sender("FROM:<" + longest + ">").text().getBytes(UTF_8)).hasSize(900);
        assertThatThrownBy(() -> sender("FROM:<x" + longest + ">")).hasMessageContaining("900 bytes");
    }

    @Test
    void aParameterIsFoundInAnyCaseAndNotInsideThePath() throws BadPathException {
        PathArgument argument = PathArgument.parse("FROM", "FROM:<\"a SIZE=1\"@example.org> XSIZE=2  size=3 SMTPUTF8");
        assertThat(argument.parameter("SIZE")).contains("3");
        assertThat(argument.parameter("BODY")).isEmpty();
    }

    @Test
    void anyTextIsRefusedOrGivesAWellFormedAddressThatReadsTheSameAgain() throws BadPathException {
        List<String> pieces = List.of(
                "<|>|<|>|@|@|.|,|;|:|\"|\"|\\|(|)|[|]| |\t|%|=|-|ann|ann|ë|\0|\r|@example.org|@example.org>|@[::1]|1.2.3.4"
                        .split("\\|"));
        Random random = new Random(11);
        int accepted = 0;
        for (int round = 0; round < 50_000; round++) {
            StringBuilder argument = new StringBuilder("FROM:");
            random.ints(random.nextInt(9), 0, pieces.size()).forEach(i -> argument.append(pieces.get(i)));
            Address address;
            try {
                address = sender(argument.toString());
            } catch (BadPathException refused) {
                continue;
            }
            if (!address.isNull()) {
                accepted++;
                assertThat(address.text()).as(argument::toString).matches(WELL_FORMED);
                assertThat(sender("FROM:<" + address.text() + ">").text()).isEqualTo(address.text());
                assertThat(Addresses.of(Addresses.toJames(address)).text()).isEqualTo(address.text());
            }
        }
        assertThat(accepted).isGreaterThan(5000);
    }
}
