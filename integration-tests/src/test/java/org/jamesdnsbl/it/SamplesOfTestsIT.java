package org.jamesdnsbl.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Messages;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The example in docs/testing.md, as a postmaster would write it. */
class SamplesOfTestsIT {
    @RegisterExtension
    static final MailLab LAB = MailLab.standalone(Path.of("src/test/resources/postmaster"));

    @Test
    void onlyAListedClientIsRefused() {
        String listed = LAB.dns().listedClient("bl.example");

        assertThat(LAB.rcpt(listed, "ann@example.org", "bob@customer.example")).startsWith("550 5.7.1");
        assertThat(LAB.send(Messages.text("hello"), "bob@customer.example")).startsWith("250");
        assertThat(LAB.primary("mail.customer.example")
                        .await("bob@customer.example")
                        .text())
                .contains("hello");
    }
}
