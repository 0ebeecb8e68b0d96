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
    static final MailLab lab = MailLab.standalone(Path.of("src/test/resources/postmaster"));

    @Test
    void onlyAListedClientIsRefused() {
        String listed = lab.dns().listedClient("bl.example");

        assertThat(lab.rcpt(listed, "ann@example.org", "bob@customer.example")).startsWith("550 5.7.1");
        assertThat(lab.send(Messages.text("hello"), "bob@customer.example")).startsWith("250");
        assertThat(lab.primary("mail.customer.example").await("bob@customer.example").text()).contains("hello");
    }
}
