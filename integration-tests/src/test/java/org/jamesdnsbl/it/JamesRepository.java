package org.jamesdnsbl.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLEncoder;
import java.util.List;
import org.jamesdnsbl.harness.MailLab;

/** A stock James's repository under var/mail, read through WebAdmin. */
record JamesRepository(MailLab lab, String name) {
    private static final ObjectMapper JSON = new ObjectMapper();

    /** The copies of a letter so far. */
    List<JsonNode> copies(Letter letter) {
        return lab.webAdmin().repository("var/mail/" + name).stream()
                .filter(mail -> mail.contains(letter.tag()))
                .map(JamesRepository::parse)
                .toList();
    }

    /** The recipients of all those copies. */
    List<String> recipients(Letter letter) {
        return copies(letter).stream()
                .flatMap(mail -> mail.get("recipients").valueStream())
                .map(JsonNode::asText)
                .toList();
    }

    JsonNode await(Letter letter) {
        return Patience.await()
                .until(() -> copies(letter), copies -> !copies.isEmpty())
                .get(0);
    }

    void awaitExactly(Letter letter, String... recipients) {
        Patience.await().untilAsserted(() -> assertThat(recipients(letter)).containsExactlyInAnyOrder(recipients));
    }

    /** Puts a letter back into James's queue, bound for a processor. */
    void reprocess(Letter letter, String processor) {
        String key = URLEncoder.encode(await(letter).get("name").asText(), UTF_8);
        String path =
                "/mailRepositories/var%2Fmail%2F" + name + "/mails/" + key + "?action=reprocess&processor=" + processor;
        assertThat(lab.webAdmin().send("PATCH", path, "").statusCode()).isEqualTo(201);
    }

    static JsonNode parse(String json) {
        try {
            return JSON.readTree(json);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
