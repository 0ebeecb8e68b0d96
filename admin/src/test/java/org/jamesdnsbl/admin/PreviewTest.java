package org.jamesdnsbl.admin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.jamesdnsbl.core.support.MessageBytes;
import org.junit.jupiter.api.Test;

class PreviewTest {
    private static Map<String, Object> preview(String message) {
        return Preview.of(MessageBytes.of(message.replace("\n", "\r\n").getBytes(UTF_8)));
    }

    @Test
    void prefersThePlainTextAndNamesTheAttachments() {
        assertThat(preview("""
                Received: from somewhere
                Subject: =?utf-8?Q?Gr=C3=BC=C3=9Fe?=
                Content-Type: multipart/mixed; boundary=b

                --b
                Content-Type: text/html

                <p>as HTML
                --b
                Content-Type: text/plain; charset=iso-8859-1
                Content-Transfer-Encoding: quoted-printable

                gr=F6=DFer=1B
                --b
                Content-Type: text/plain
                Content-Disposition: attachment; filename="the notes.txt"

                not shown
                --b--
                """))
                .isEqualTo(Map.of(
                        "fields",
                        List.of(Map.of("name", "Subject", "value", "Grüße")),
                        "text",
                        "größer",
                        "attachments",
                        List.of("the notes.txt"),
                        "whole",
                        true));
    }

    @Test
    void turnsHtmlIntoTextThatShowsWhereLinksLead() {
        assertThat(
                        preview(
                                "Content-Type: text/html; charset=nonsense\n\n<style>p{}</style><p>Hi<br><a href=//evil.example>your bank</a><script>x()</script>"))
                .containsEntry("text", "Hi\nyour bank <//evil.example>");
    }

    @Test
    void saysWhenItShowsOnlyAPart() {
        assertThat(preview("Content-Type: message/rfc822\n\n".repeat(10_000) + "\ndeep"))
                .containsEntry("whole", false);
        Map<String, Object> large = preview("Subject: long\n\n" + "0123456789\n".repeat(100_000));
        assertThat(large).containsEntry("whole", false);
        assertThat((String) large.get("text")).startsWith("0123456789\n").hasSizeLessThanOrEqualTo(50_000);
    }
}
