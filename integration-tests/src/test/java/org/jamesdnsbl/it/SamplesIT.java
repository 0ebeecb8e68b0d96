package org.jamesdnsbl.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jamesdnsbl.harness.Dnsbl;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Ports;
import org.jamesdnsbl.harness.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Boots the standalone samples as shipped. The StockJames tests boot the others. */
class SamplesIT {
    static List<String> samples() throws IOException {
        try (Stream<Path> folders = Files.list(Checkout.ROOT.resolve("conf-samples"))) {
            return folders.filter(folder -> Files.exists(folder.resolve("dnsbl.conf")))
                    .map(folder -> folder.getFileName().toString())
                    .toList();
        }
    }

    @Test
    void everySampleIsBootedByATest() throws IOException {
        assertThat(samples())
                .containsExactlyInAnyOrder("first", "provider", "james-pipeline", "james-hooks", "james-mixed");
    }

    @ParameterizedTest
    @CsvSource({"first, bob@two.example, 127.0.0.1:2527", "provider, bob@lawfirm.example, 127.0.0.1:2528"})
    void aSampleForwardsItsOwnMailAndRelaysNoOther(String sample, String recipient, String primary) {
        try (MailLab lab = MailLab.standalone(Checkout.sample(sample)).start()) {
            Letter letter = Letter.of("hello").send(lab, Ports.newClientAddress(), MailLab.SENDER, recipient);

            assertThat(letter.awaitAt(lab.primary(primary), recipient).endsWith(letter.bytes()))
                    .isTrue();
            RelayDenial.check(lab, recipient);
            assertThat(lab.gateway().deliveries()).isEmpty();
            assertThat(lab.dns().queries()).as("no list is switched on").allMatch(query -> query.startsWith("PTR "));
        }
    }

    @ParameterizedTest
    @MethodSource("samples")
    void aSampleLoadsWithoutAWarning(String sample) {
        Run check = Dnsbl.run("check", "--conf-dir", Checkout.sample(sample).toString());

        assertThat(check.orFail().err()).isEmpty();
    }
}
