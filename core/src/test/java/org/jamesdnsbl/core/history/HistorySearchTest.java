package org.jamesdnsbl.core.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.jamesdnsbl.core.history.HistorySamples.ROOMY;
import static org.jamesdnsbl.core.history.HistorySamples.header;
import static org.jamesdnsbl.core.history.HistorySamples.offer;
import static org.jamesdnsbl.core.history.HistorySamples.rows;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Random;
import org.jamesdnsbl.core.support.UserException;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HistorySearchTest {
    private static final Instant NOON = Instant.parse("2026-01-10T12:00:00Z");

    @TempDir
    static Path fresh;

    /** Written by the release that brought format 1, from the same rows. Its tokens must go on matching. */
    @TempDir
    static Path stored;

    @BeforeAll
    static void fill() throws IOException {
        add(0, offer("AAA1", "prvs=123abc=bounce@mail.bulk.example", "Bob+shop@one.example"), """
                From: =?utf-8?Q?Petra_O'Brien-M=C3=BCller?= <pq@bücher.example>
                Subject: =?iso-8859-1?Q?Re=E7u?= 4711 - March
                Message-ID: <x1@host>""");
        add(1, offer("BBB2", "<>", "eve@one.sub.example"), "Subject: 請求書の送付について");
        add(
                2,
                offer("CCC3", "ann@someone.example", "joe@oneway.example"),
                "Subject: one example of NEAR state refused");
        try (InputStream fixture = HistorySearchTest.class.getResourceAsStream("history-v1.db")) {
            Files.copy(fixture, stored.resolve("history.db"));
        }
        HistoryDb.open(stored.resolve("history.db")).close();
    }

    private static void add(int hours, Offer offer, String fields) {
        try (History history =
                History.start(fresh, ROOMY, Clock.fixed(NOON.plus(Duration.ofHours(hours)), ZoneOffset.UTC))) {
            history.record(offer, MailState.DELIVERED, "ok", "accepted", "dnsbl.conf:2", header(fields));
        }
    }

    private static void finds(HistoryQuery query, String ids) {
        for (Path folder : List.of(fresh, stored)) {
            assertThat(String.join(
                            " ",
                            rows(folder, query).stream().map(HistoryRow::id).toList()))
                    .isEqualTo(ids);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ``                         | CCC3 BBB2 AAA1
            aaa1                       | AAA1
            <x1@host>                  | AAA1
            2001:DB8:0::25             | CCC3 BBB2 AAA1
            bob+shop@ONE.example       | AAA1
            <bob@one.example>          | AAA1
            bounce@mail.bulk.example   | AAA1
            one.example                | AAA1
            @one.example               | AAA1
            bulk.example               | ``
            *.bulk.example             | AAA1
            pq@xn--bcher-kva.example   | AAA1
            bücher.example             | AAA1
            <>                         | BBB2
            reçu                       | AAA1
            RECU 4711 - march          | AAA1
            "recu 4711"                | AAA1
            o'brien                    | AAA1
            muller petra               | AAA1
            471                        | ``
            petra ann@someone.example  | ``
            請求書                      | BBB2
            書求                        | ``
            near                       | CCC3
            petra OR near              | ``
            " OR 1=1 -- *              | ``
            *                          | ``
            """)
    void everyWordMustMatch(String words, String ids) {
        finds(HistoryQuery.of(words), ids);
    }

    @Test
    void aContextCoversThoseBelowItAndNoneThatOnlyBeginsAlike() {
        finds(HistoryQuery.of("").within("one"), "BBB2 AAA1");
        finds(HistoryQuery.of("").within("one.sub"), "BBB2");
        finds(HistoryQuery.of("ccc3").within("one"), "");
        finds(HistoryQuery.of("").within(""), "");
    }

    @Test
    void timesAndCursorsBoundASearch() {
        Instant second = NOON.plus(Duration.ofHours(1));
        finds(HistoryQuery.of("").since(second), "CCC3 BBB2");
        finds(HistoryQuery.of("2001:db8::25").since(second.plusMillis(1)), "CCC3");
        finds(HistoryQuery.of("").before(second), "AAA1");
        finds(HistoryQuery.of("").before(rows(fresh, "ccc3").get(0).cursor()), "BBB2 AAA1");
    }

    @Test
    void aStoredRowIsReadWhole() {
        assertThat(rows(stored, "aaa1").get(0).toJson())
                .isEqualTo(rows(fresh, "aaa1").get(0).toJson())
                .containsEntry("subject", "Reçu 4711 - March")
                .containsEntry("header_from", "Petra O'Brien-Müller <pq@bücher.example>");
    }

    @Test
    void noTextIsSyntax() {
        Random random = new Random(14);
        String signs = "\"'*():^-+{}[]<>@.%\\ \0aé請\uD800ORAND";
        try (HistoryReader reader = HistoryReader.open(fresh).orElseThrow()) {
            for (int i = 0; i < 500; i++) {
                StringBuilder text = new StringBuilder("absent ");
                random.ints(12, 0, signs.length()).forEach(at -> text.append(signs.charAt(at)));
                assertThat(reader.page(HistoryQuery.of(text.toString()), 10, Duration.ofMinutes(1)))
                        .as("%s", text)
                        .isEmpty();
            }
        }
        assertThatThrownBy(() -> HistoryQuery.of("x".repeat(5000))).isInstanceOf(UserException.class);
    }
}
