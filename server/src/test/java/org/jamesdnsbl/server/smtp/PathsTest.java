package org.jamesdnsbl.server.smtp;

import static org.assertj.core.api.Assertions.assertThat;

import javax.mail.internet.AddressException;
import org.apache.james.core.MailAddress;
import org.apache.james.protocols.api.BaseRequest;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PathsTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "TO:<@a.example,@b.example:bob@c.example> | TO:<bob@c.example>",
                "FROM: <ann@example.org.> SIZE=5 AUTH=<>  | FROM: <ann@example.org> SIZE=5 AUTH=<>",
                "FROM:<ann..lee@example.org>              | FROM:<\"ann.\\.lee\"@example.org>",
                "FROM:<\"a...b\"@example.org>             | FROM:<\"a.\\.\\.b\"@example.org>",
                "TO:<\"a..b@x.example\"@example.org>      | TO:<\"a.\\.b@x.example\"@example.org>",
                "FROM:<.ann@example.org>                  | FROM:<\".ann\"@example.org>",
                "FROM:<ann.@example.org>                  | FROM:<\"ann.\"@example.org>",
                "TO:<@a.example:.bob%x@example.org.>      | TO:<\".bob%x\"@example.org>"
            })
    void respellsSoThatJamesTakesIt(String given, String expected) throws AddressException {
        assertThat(Paths.respelled(new BaseRequest("MAIL", given)).getArgument())
                .isEqualTo(expected);
        String address = expected.substring(expected.indexOf('<') + 1, expected.indexOf('>'));
        assertThat(new MailAddress(address).asString()).isEqualTo(address);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "FROM:<>",
                "FROM:<> AUTH=<a..b@example.org>",
                "FROM:<Ann.Lee@example.org> BODY=8BITMIME",
                "TO:<\"a.@x.example\"@example.org>",
                "TO:<a..b@x.example@example.org>",
                "TO:<bob@example.org..>",
                "TO:<postmaster>"
            })
    void leavesTheRestToJames(String given) {
        assertThat(Paths.respelled(new BaseRequest("MAIL", given)).getArgument())
                .isEqualTo(given);
    }
}
