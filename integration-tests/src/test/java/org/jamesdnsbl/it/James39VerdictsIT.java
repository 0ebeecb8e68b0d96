package org.jamesdnsbl.it;

import java.util.List;
import org.jamesdnsbl.harness.MailLab;
import org.junit.jupiter.api.AutoClose;

/** The shared scenarios in James 3.9's mailet container. */
class James39VerdictsIT extends SharedScenarios {
    @AutoClose
    private final MailLab lab = James39.pipeline(James39.installation());

    @Override
    List<MailLab> labs() {
        return List.of(lab);
    }

    @Override
    void assertMessage(String client, String sender, String recipient, String body, Verdict expected) {
        Letter letter = Letter.of(body);
        JamesRepository delivered = new JamesRepository(lab, "delivered");
        byPipeline(lab, client, sender, recipient, letter, expected, () -> delivered.awaitExactly(letter, recipient));
    }
}
