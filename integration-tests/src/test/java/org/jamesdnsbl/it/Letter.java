package org.jamesdnsbl.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.jamesdnsbl.harness.Delivery;
import org.jamesdnsbl.harness.MailClient;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Messages;
import org.jamesdnsbl.harness.Primary;

/** A message with a tag of its own, by which tests that share a server find it again. */
record Letter(String tag, byte[] bytes) {
    static Letter of(String body, String... headers) {
        String tag = UUID.randomUUID().toString();
        String[] tagged =
                Stream.concat(Stream.of("X-Tag: " + tag), Stream.of(headers)).toArray(String[]::new);
        return new Letter(tag, body.startsWith("<") ? Messages.html(body, tagged) : Messages.text(body, tagged));
    }

    /** Sends it from a client address, and expects 250 throughout. */
    Letter send(MailLab lab, String source, String sender, String... recipients) {
        try (MailClient client = lab.client(source)) {
            assertThat(client.send(sender, bytes, recipients)).startsWith("250");
        }
        return this;
    }

    Letter sendLoggedIn(MailLab lab, String login, String... recipients) {
        try (MailClient client = lab.client().login(login, MailLab.PASSWORD)) {
            assertThat(client.send(login, bytes, recipients)).startsWith("250");
        }
        return this;
    }

    /** The copies that a primary has for a recipient so far. */
    List<Delivery> at(Primary primary, String recipient) {
        return primary.received(recipient).stream()
                .filter(delivery -> delivery.text().contains(tag))
                .toList();
    }

    Delivery awaitAt(Primary primary, String recipient) {
        return Patience.await()
                .until(() -> at(primary, recipient), copies -> !copies.isEmpty())
                .get(0);
    }
}
