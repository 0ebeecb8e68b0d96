package org.jamesdnsbl.server.smtp;

import static org.assertj.core.api.Assertions.assertThat;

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
                "FROM:<ann..lee@example.org>              | FROM:<\"ann..lee\"@example.org>",
                "FROM:<.ann@example.org>                  | FROM:<\".ann\"@example.org>",
                "FROM:<ann.@example.org>                  | FROM:<\"ann.\"@example.org>",
                "TO:<@a.example:.bob%x@example.org.>      | TO:<\".bob%x\"@example.org>"
            })
    void respells(String given, String expected) {
        assertThat(Paths.respelled(new BaseRequest("MAIL", given)).getArgument())
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "FROM:<>",
                "FROM:<> AUTH=<a..b@example.org>",
                "FROM:<Ann.Lee@example.org> BODY=8BITMIME",
                "TO:<\"a..b@x.example\"@example.org>",
                "TO:<a..b@x.example@example.org>",
                "TO:<bob@example.org..>",
                "TO:<postmaster>"
            })
    void leavesTheRestToJames(String given) {
        assertThat(Paths.respelled(new BaseRequest("MAIL", given)).getArgument())
                .isEqualTo(given);
    }
}
