package org.jamesdnsbl.core.dmarc;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.jamesdnsbl.core.dkim.DkimReport;
import org.jamesdnsbl.core.dkim.DkimVerdict;
import org.jamesdnsbl.core.dns.RecordType;
import org.jamesdnsbl.core.dns.TableDns;
import org.jamesdnsbl.core.spf.SpfVerdict;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DmarcTest {
    private final TableDns dns = new TableDns()
            .txt("_dmarc.example.org", "v=DMARC1; p=reject")
            .add("news.example.org", RecordType.A, "192.0.2.1")
            .txt("_dmarc.own.example.org", "v=DMARC1; p=none")
            .txt("_dmarc.apart.example.org", "v=DMARC1; p=quarantine; psd=n")
            .txt("_dmarc.bank.example", "v=DMARC1; p=none; sp=quarantine; psd=y")
            .txt("_dmarc.giant.bank.example", "v=DMARC1; p=reject")
            .fail("_dmarc.lame.example.org")
            .fail("_dmarc.lame.org")
            .fail("gone.example.org");

    /** @param proof as {@code spf pass example.org} or {@code dkim temperror example.org} */
    private DmarcVerdict check(String proof, String... from) {
        String[] words = proof.split(" ");
        String result = words[1].toUpperCase(Locale.ROOT);
        boolean bySpf = words[0].equals("spf");
        SpfVerdict spf = new SpfVerdict(
                SpfVerdict.Result.valueOf(bySpf ? result : "NONE"), words[2], false, proof.startsWith("spf temp"), "");
        List<DkimVerdict> signatures =
                bySpf ? List.of() : List.of(new DkimVerdict(DkimVerdict.Result.valueOf(result), words[2], "s", "", ""));
        return new Dmarc(dns)
                .check(new DkimReport(signatures, List.of(from)), spf, null)
                .getNow(null);
    }

    private String outcome(String proof, String... from) {
        DmarcVerdict verdict = check(proof, from);
        return verdict.result().word() + (verdict.refuses() ? " 550" : verdict.defers() ? " 451" : "");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            example.org             | spf pass example.org                   | pass
            example.org             | spf softfail example.org               | fail 550
            example.org             | dkim pass news.example.org             | pass
            example.org             | dkim policy example.org                | fail 550
            example.org             | dkim pass badexample.org               | fail 550
            example.org             | dkim pass org                          | fail 550
            news.example.org        | spf pass own.example.org               | pass
            own.example.org         | spf pass other.org                     | fail
            a.own.example.org       | spf pass other.org                     | fail 550
            a.apart.example.org     | dkim pass example.org                  | fail
            a.apart.example.org     | dkim pass b.apart.example.org          | pass
            example.org             | dkim pass apart.example.org            | fail 550
            giant.bank.example      | dkim pass mail.giant.bank.example      | pass
            giant.bank.example      | dkim pass small.bank.example           | fail 550
            a.small.bank.example    | dkim pass b.small.bank.example         | pass
            a.small.bank.example    | dkim pass bank.example                 | fail
            other.org               | spf pass other.org                     | none
            example.org             | spf temperror example.org              | temperror 451
            example.org             | dkim temperror news.example.org        | temperror 451
            example.org             | dkim pass lame.example.org             | temperror 451
            example.org             | spf temperror other.org                | fail 550
            example.org             | dkim pass lame.org                     | fail 550
            own.example.org         | spf temperror own.example.org          | temperror
            lame.example.org        | spf pass other.org                     | temperror
            a.lame.example.org      | spf pass other.org                     | temperror
            """)
    void walksTheTreeForPolicyAndAlignment(String author, String proof, String expected) {
        assertThat(outcome(proof, "ann@" + author)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            V = DMARC1 ;P= Reject ;;junk; x=y             | example.org         | fail 550
            v=DMARC1; p=reject; t=y                       | example.org         | fail
            v=DMARC1; p=reject; pct=99                    | example.org         | fail
            v=DMARC1; p=reject; pct=100; t=n              | example.org         | fail 550
            v=DMARC1; p=reject; sp=none                   | news.example.org    | fail
            v=DMARC1; p=none; sp=reject                   | example.org         | fail
            v=DMARC1; p=none; sp=reject                   | missing.example.org | fail 550
            v=DMARC1; p=none; np=reject                   | news.example.org    | fail
            v=DMARC1; p=none; np=reject                   | missing.example.org | fail 550
            v=DMARC1; p=none; np=reject                   | gone.example.org    | temperror
            v=DMARC1; p=refuse                            | example.org         | permerror
            v=DMARC1; p=reject; sp=x; rua=mailto:a@b.org  | example.org         | fail
            v=DMARC1; rua=mailto:a@b.org                  | example.org         | fail
            v=dmarc1; p=reject                            | example.org         | none
            v=DMARC10; p=reject                           | example.org         | none
            p=reject; v=DMARC1                            | example.org         | none
            """)
    void readsTheRecord(String record, String author, String expected) {
        dns.txt("_dmarc.example.org", "other text", record);

        assertThat(outcome("spf pass other.net", "ann@" + author)).isEqualTo(expected);
    }

    @Test
    void strictAlignmentIsSetForEachMethod() {
        dns.txt("_dmarc.example.org", "v=DMARC1; p=reject; adkim=s");
        assertThat(outcome("dkim pass news.example.org", "ann@example.org")).isEqualTo("fail 550");
        assertThat(outcome("spf pass news.example.org", "ann@example.org")).isEqualTo("pass");

        dns.txt("_dmarc.example.org", "v=DMARC1; p=reject; aspf=s");
        assertThat(outcome("dkim pass news.example.org", "ann@example.org")).isEqualTo("pass");
        assertThat(outcome("spf pass news.example.org", "ann@example.org")).isEqualTo("fail 550");
    }

    @Test
    void twoRecordsCountAsNone() {
        dns.txt("_dmarc.example.org", "v=DMARC1; p=reject", "v=DMARC1; p=reject;");

        assertThat(outcome("spf pass other.net", "ann@example.org")).isEqualTo("none");
    }

    @Test
    void aWalkAsksAboutEightNamesAtMostAndTheUsualMailAboutOne() {
        check("dkim pass example.org", "ann@example.org");
        assertThat(dns.asked()).containsExactly("TXT _dmarc.example.org");

        dns.asked().clear();
        check("spf pass other.net", "ann@a.b.c.d.e.f.g.h.i.j.example.org");
        assertThat(dns.asked().stream().distinct()).hasSize(8).contains("TXT _dmarc.f.g.h.i.j.example.org");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            Ann <ann@Example.ORG.>                              | example.org
            "Lee, bob@other.net" <ann@example.org>              | example.org
            bob@other.net <ann@example.org>                     | example.org
            ann@example.org (bob@other.net (nested) <a@b.net>)  | example.org
            "a\\"@other.net"@example.org                        | example.org
            ann @ example (x) . org                             | example.org
            <@relay.net,@hop.net:ann@example.org>               | example.org
            Team: ann@example.org, bob@other.net;               | example.org other.net
            Ann <ann@example.org> <bob@other.net>               | example.org other.net
            "Ann <ann@example.org>                              | example.org
            "Ann <ann@example.org>"                             | example.org
            Ann <ann@example.org                                | example.org
            ann@bücher.example                                  | xn--bcher-kva.example
            Undisclosed:;                                       | ``
            ann@[192.0.2.1]                                     | ``
            """)
    void findsTheAuthors(String field, String domains) {
        assertThat(String.join(" ", Authors.domainsIn(List.of(field)))).isEqualTo(domains);
    }

    @Test
    void aSecondAuthorIsNoWayRoundAPolicy() {
        String proof = "dkim pass own.example.net";
        dns.txt("_dmarc.own.example.net", "v=DMARC1; p=none");

        assertThat(outcome(proof, "eve@own.example.net")).isEqualTo("pass");
        assertThat(outcome(proof, "eve@own.example.net, ceo@example.org")).isEqualTo("fail 550");
        assertThat(outcome(proof, "ceo@example.org", "eve@own.example.net")).isEqualTo("fail 550");
        assertThat(outcome(proof, "eve@own.example.net", "ceo@other.org")).isEqualTo("none");
        assertThat(outcome(proof)).isEqualTo("permerror");
    }

    @Test
    void aDamagedRecordOrAuthorIsAResultAndOnlyRejectRefuses() {
        Random random = new Random(9989);
        int refusals = 0;
        for (int i = 0; i < 5000; i++) {
            String record = damaged("v=DMARC1; p=reject; sp=none; pct=100; psd=n; rua=mailto:a@b.org", random);
            dns.txt("_dmarc.example.org", record).asked().clear();

            DmarcVerdict verdict = check("spf pass other.net", damaged("\"Ann\" (x) <ann@example.org>", random));

            assertThat(verdict.detail()).matches("[ -~]+");
            assertThat(verdict.result()).isNotEqualTo(DmarcVerdict.Result.PASS);
            if (verdict.refuses()) {
                assertThat(record).contains("DMARC1", "reject");
                refusals++;
            }
        }
        assertThat(refusals).isPositive();
    }

    private static String damaged(String text, Random random) {
        StringBuilder damaged = new StringBuilder(text);
        for (int changes = random.nextInt(3); changes > 0; changes--) {
            int at = random.nextInt(damaged.length() + 1);
            String piece = String.valueOf(";= ,.@<>()\"\\\0\n9aé\ud800".charAt(random.nextInt(18)));
            damaged.replace(at, at + random.nextInt(3), piece.repeat(random.nextInt(50) == 0 ? 5000 : 1));
        }
        return damaged.toString();
    }
}
