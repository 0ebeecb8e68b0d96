package org.jamesdnsbl.core.autowhite;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import org.jamesdnsbl.core.support.MessageBytes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AutomaticMailTest {
    private static boolean isAutomatic(String header) {
        return AutomaticMail.isAutomatic(
                MessageBytes.of(("To: b@x.example\r\n" + header + "\r\n\r\nhello\r\n").getBytes(UTF_8)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Auto-Submitted: auto-replied",
                "AUTO-SUBMITTED :\r\n\tauto-generated (no)",
                "Auto-Submitted: no\r\nAuto-Submitted: auto-notified; owner-email=a@x",
                "Precedence: Bulk",
                "Precedence: junk",
                "Precedence:list",
                "Precedence: auto_reply",
                "X-Autoreply: yes",
                "X-Autorespond:",
                "X-Auto-Response-Suppress: All",
                "Content-Type:\r\n Multipart/Report; report-type=disposition-notification",
                "Return-Path: <>",
                "From: <>",
                "From:",
                "From: \"Mail System\" <>",
                "From: Mail System <MAILER-DAEMON>",
                "From: MAILER-DAEMON (Mail Delivery System)",
                "From: \"Bob; <bob@x.example>\"\r\n <Postmaster@x.example>",
                "From: \"postmaster\"@x.example",
                "From: postmaster",
                "X-Apple-Action: VACATION",
                "X-Mailer: vacation 1.46",
                "X-MLServer: fml [fml 4.0]",
                "X-List-Administrivia: yes",
                "List-Id: <friends.x.example>",
                "From: Mail Delivery System <MAILER-DAEMON@x.example>"
            })
    void programsGiveThemselvesAway(String header) {
        assertThat(isAutomatic(header)).isTrue();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Auto-Submitted: No (a person); x=y",
                "Precedence: first-class",
                "From: Postmaster <bob@x.example>",
                "From: bob@x.example (postmaster)",
                "From: \"<>\" <postmaster.general@x.example>",
                "From: bob@postmaster.example",
                "X-Apple-Action: FORWARD",
                "X-Mailer: Microsoft Outlook 16.0",
                "Subject: about\r\n Auto-Submitted: auto-replied",
                "Content-Type: multipart/mixed; name=\"multipart/report\"",
                "X-Auto-Response-Suppress: OOF",
                "Subject: quoted\r\n\r\nPrecedence: bulk"
            })
    void peopleAreNotMistakenForThem(String header) {
        assertThat(isAutomatic(header)).isFalse();
    }

    @Test
    void aHeaderTooLongToReadTeachesNothing() {
        assertThat(isAutomatic("X-Padding: " + "x".repeat(AutomaticMail.MAX_HEADER_BYTES)))
                .isTrue();
    }
}
