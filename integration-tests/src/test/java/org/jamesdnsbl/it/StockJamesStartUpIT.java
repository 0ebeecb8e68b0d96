package org.jamesdnsbl.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.stream.Collectors;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Run;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** A mistake stops James at start-up, with a message that names the fix. */
class StockJamesStartUpIT {
    @AutoClose
    private final MailLab lab = MailLab.stockJames(Checkout.sample("james-pipeline"));

    @Test
    void aWrongParameter() {
        lab.edit("mailetcontainer.xml", text -> text.replace("refusedProcessor", "refuseProcessor"));

        assertThat(failure())
                .contains("ApplyPolicy: found the parameter refuseProcessor, expected", "refusedProcessor");
    }

    @Test
    void aWrongCondition() {
        lab.edit(
                "mailetcontainer.xml",
                text -> text.replace(
                        "match=\"All\" class=\"ApplyPolicy\"", "match=\"InContext=shop\" class=\"ApplyPolicy\""));

        assertThat(failure()).contains("InContext: found the condition \"shop\"", "dotted from the top");
    }

    @Test
    void anUnknownProcessor() {
        lab.edit("mailetcontainer.xml", text -> text.replace(">dnsbl-refused<", ">quarantine<"));

        assertThat(failure()).contains("undefined processors: [quarantine]");
    }

    @Test
    void aMissingPolicy() throws IOException {
        Files.delete(lab.prepare().confFolder().resolve("dnsbl.conf"));

        assertThat(failure()).contains("put dnsbl.conf in James's conf folder");
    }

    private String failure() {
        Run run = lab.failToStart();
        assertThat(run.status()).isEqualTo(1);
        return run.err().lines().filter(line -> !line.startsWith("\tat ")).collect(Collectors.joining("\n"));
    }
}
