package org.jamesdnsbl.core.decision;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.config.PolicyLoader;
import org.jamesdnsbl.core.support.UserException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FindingsCodecTest {
    /** As the first release wrote it. It lies in queues, so every later one must read it. */
    private static final String FORMAT_1 = """
            1\t1700000000\tann@example.org
            CONTEXT\tOK\tfalse\tgone.since\tdnsbl.conf:4\t0
            LISTS\tLIST_WARNING\tfalse\tsuspect\tdnsbl.conf:7\t1\tsoft\tsuspect
            VERIFY\tVERIFY_UNREACHABLE\tfalse\t\t\t0""";

    private static final String FORMAT_2 = """
            2\t1700000000\tann@example.org
            LISTS\tLIST_WARNING\tfalse\tsuspect\tdnsbl.conf:7\t1\tsoft\tsuspect
            DMARC\tOK\tfalse\tsigned\tdnsbl.conf:8\t0\t\tdkim=pass header.d=example.org\tdmarc=pass header.from=example.org""";

    private static final Instant WRITTEN = Instant.ofEpochSecond(1_700_000_000);

    @TempDir
    private Path folder;

    private Assessment read(String text, String sender, Instant now) throws IOException {
        Files.writeString(folder.resolve("dnsbl.conf"), "context main {};");
        Assessment assessment = new Assessment(
                PolicyLoader.load(folder).policy(),
                new Envelope("id", Address.of(sender), null, null, false),
                Address.of("bob@one.example"),
                false);
        FindingsCodec.decode(text, assessment, now);
        return assessment;
    }

    @Test
    void readsFormat1() throws IOException {
        Assessment assessment = read(FORMAT_1, "Ann@example.org", WRITTEN);
        assertThat(assessment.contextName()).isEqualTo("gone.since");
        assertThat(assessment.finding(Step.LISTS).orElseThrow().warnings()).containsExactly("suspect");
        assertThat(assessment.verdict().reply()).startsWith("451 4.4.1");
    }

    @Test
    void readsAndWritesFormat2() throws IOException {
        Assessment assessment = read(FORMAT_2, "ann@example.org", WRITTEN);

        assertThat(assessment.finding(Step.LISTS).orElseThrow().warnings()).containsExactly("suspect");
        assertThat(assessment.finding(Step.DMARC).orElseThrow().result("dmarc")).contains("pass");
        assertThat(assessment.finding(Step.DMARC).orElseThrow().warnings()).isEmpty();
        assertThat(FindingsCodec.encode(assessment, WRITTEN)).isEqualTo(FORMAT_2);
    }

    @Test
    void aDeferralLapsesAndTheRestStays() throws IOException {
        assertThat(read(FORMAT_1, "ann@example.org", WRITTEN.plus(FindingsCodec.DEFERRAL_STANDS))
                        .findings())
                .extracting(Finding::step)
                .containsExactly(Step.CONTEXT, Step.LISTS);
    }

    @Test
    void findingsAboutAnotherSenderDoNotCount() throws IOException {
        assertThat(read(FORMAT_1, "<>", WRITTEN).findings()).isEmpty();
    }

    @Test
    void aLaterFormatIsRefused() {
        assertThatThrownBy(() -> read("3\tanything", "ann@example.org", WRITTEN))
                .isInstanceOf(UserException.class)
                .hasMessageContaining("format is 3");
    }
}
