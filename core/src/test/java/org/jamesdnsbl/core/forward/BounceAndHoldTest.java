package org.jamesdnsbl.core.forward;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.queue.ListedMail;
import org.jamesdnsbl.core.queue.Submission;
import org.jamesdnsbl.core.queue.Submission.Recipient;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jamesdnsbl.harness.Delivery;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class BounceAndHoldTest extends ForwardingLab {
    private static final String BOB = "bob@one.example";
    private static final String OPERATOR = "root@mx2.example.net";

    @ParameterizedTest
    @ValueSource(strings = {"MAIL", "RCPT", "DATA", "."})
    void aRefusalAtAnyStepMakesADeliveryReport(String step) {
        one.reply(step, "550 5.1.1 no such mailbox");

        send(BOB);

        Delivery bounce = gateway.await(SENDER);
        assertThat(bounce.sender()).isEmpty();
        assertThat(bounce.header("Content-Type").get(0)).startsWith("multipart/report; report-type=delivery-status");
        assertThat(bounce.text())
                .contains("Reporting-MTA: dns; mx2.example.net\r\n", new String(MESSAGE, UTF_8))
                .contains("Final-Recipient: rfc822; bob@one.example\r\nAction: failed\r\nStatus: 5.1.1\r\n")
                .contains("Diagnostic-Code: smtp; 550 5.1.1 no such mailbox\r\n");
        awaitEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"CONNECT", "RCPT"})
    void mailBouncesAtTheEndOfItsLifetime(String step) {
        one.reply(step, "450 not now");
        send(BOB);
        awaitWaiting("450 not now");

        skip(Duration.ofDays(10));

        assertThat(gateway.await(SENDER).text()).contains("Status: 4.4.7", "450 not now");
    }

    static Stream<Arguments> returnedMail() {
        return Stream.of(
                Arguments.of("Subject: x\r\n\r\nplain\r\n", "message/rfc822", false),
                Arguments.of("Subject: x\r\n\r\ncaf\u00e9\r\n", "message/rfc822", true),
                Arguments.of("Subject: x\r\n\r\n" + "\u00e9".repeat(500) + "\r\n", "text/rfc822-headers", false),
                Arguments.of("Subject: x\r\n\r\na\0b\rc\r\n", "text/rfc822-headers", false),
                Arguments.of("Subject: x" + "\u00e9".repeat(3000) + "\r\n\r\nbody\r\n", "text/rfc822-headers", true));
    }

    @ParameterizedTest
    @MethodSource("returnedMail")
    void aReportHasShortLinesAndLabelsWhatIsEightBit(String message, String type, boolean eightBit) {
        one.reply("RCPT", "550 5.1.1 " + "no ".repeat(1000));
        List<Recipient> to = Simulation.to("\u00e9".repeat(400) + "@one.example");

        forwarder
                .forward(new Submission("M", Address.of(SENDER), to, MessageBytes.of(message.getBytes(UTF_8))))
                .join();

        Delivery report = gateway.await(SENDER);
        String bytes = new String(report.bytes(), ISO_8859_1);
        assertThat(bytes.split("\r\n")).allMatch(line -> line.length() <= 998 && line.matches("[^\0\r\n]*"));
        assertThat(report.header("Content-Transfer-Encoding")).isEqualTo(eightBit ? List.of("8bit") : List.of());
        assertThat(bytes.chars().anyMatch(c -> c > 127)).isEqualTo(eightBit);
        assertThat(bytes)
                .contains(
                        "Final-Recipient: utf-8; \\x{E9}",
                        type + "\r\n" + (eightBit ? "Content-Transfer-Encoding: 8bit\r\n" : "") + "\r\nSubject: x");
    }

    @Test
    void aBounceThatWePassOnNamesNoFurtherHopEither() {
        forwarder.forward(mail("<>", "x%far.example@two.example")).join();

        assertThat(awaitHeld().reason()).contains("further hop");
    }

    @Test
    void aRouteToOurselvesIsHeldUnlessItHasAnotherHost() {
        settings += "\nsmtp.listen = 0.0.0.0:" + one.port();
        route("two.example", one, two);
        restart();

        send(BOB, "kim@two.example");

        assertThat(awaitHeld().reason()).contains("come back to us");
        two.await("kim@two.example");
        assertThat(one.connections()).isZero();
    }

    @Test
    void aPrimaryOnAnotherPortMayHaveOurName() {
        one.reply("CONNECT", "220 mx2.example.net ESMTP");

        send(BOB);

        assertThat(one.await(BOB).bytes()).isEqualTo(MESSAGE);
    }

    @Test
    void mailThatAgedWhileWeWereStoppedStillGetsATry() {
        one.stop();
        send(BOB);
        stop();
        skip(Duration.ofDays(11));
        one.resume();

        start();

        assertThat(one.await(BOB).bytes()).isEqualTo(MESSAGE);
    }

    @ParameterizedTest
    @CsvSource({
        "ann@example.org, false, 550 5.1.1 unknown, allows no bounce",
        "<>, true, 550 5.1.1 unknown, never bounced",
        "ann@example.org, true, 550 5.7.23 SPF, 5.7.23",
        "ann@example.org, true, 554 5.7.1 Relay access denied, Relay access denied",
        "root, true, 550 5.1.1 unknown, has no domain",
        "x%far.example@two.example, true, 550 5.1.1 unknown, further hop",
        "far.example!x@two.example, true, 550 5.1.1 unknown, further hop",
        "\"x@far.example\"@two.example, true, 550 5.1.1 unknown, further hop"
    })
    void whatMayNotBounceIsHeldUntilItIsReleased(String sender, boolean allowed, String reply, String reason) {
        bouncesAllowed = allowed;
        one.reply(BOB, reply);
        forwarder.forward(mail(sender, BOB)).join();

        ListedMail held = awaitHeld();
        assertThat(held.reason()).contains(reason);
        one.behave();
        assertThat(forwarder.release(held.id())).isTrue();

        assertThat(one.await(BOB).bytes()).isEqualTo(MESSAGE);
        assertThat(forwarder.heldCount()).isZero();
        assertThat(gateway.deliveries()).isEmpty();
    }

    @Test
    void mailWhoseRouteIsGoneIsNeverSentOutEvenWhenReleased() {
        one.stop();
        String id = send(BOB);
        awaitWaiting("cannot connect");

        routes.remove("one.example");
        forwarder.routesChanged();

        assertThat(awaitHeld().reason()).contains("route is gone");
        forwarder.release(id);
        assertThat(awaitHeld().id()).isEqualTo(id);
        assertThat(gateway.connections()).isZero();
    }

    @Test
    void aRouteThatWentBeforeForwardingHoldsToo() {
        forwarder.forwardRouted(mail(SENDER, "bob@former.example")).join();

        assertThat(awaitHeld().reason()).contains("route is gone");
    }

    @Test
    void theOperatorHearsOfHeldMailOnceADayAcrossRestarts() {
        forwarder.hold(mail(SENDER, BOB), "looked odd").join();

        skip(Duration.ofHours(24));
        assertThat(gateway.await(OPERATOR).text()).contains("Subject: 1 message is held", BOB, "looked odd");
        awaitEmpty();
        skip(Duration.ofHours(23));
        restart();
        await().during(Duration.ofMillis(400))
                .until(() -> gateway.received(OPERATOR).size() == 1);

        skip(Duration.ofHours(1));
        await().until(() -> gateway.received(OPERATOR).size() == 2);
    }

    @Test
    void aGatewayThatIsOurselvesHoldsTheNotice() {
        settings += "\nsmtp.listen = " + gateway.address();
        restart();

        forwarder.notifyOperator("subject", "text").join();

        assertThat(awaitHeld().reason()).contains("come back to us");
    }
}
