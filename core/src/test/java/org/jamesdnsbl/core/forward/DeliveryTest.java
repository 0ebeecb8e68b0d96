package org.jamesdnsbl.core.forward;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.queue.MailFilter;
import org.jamesdnsbl.core.queue.QueueAdmin;
import org.jamesdnsbl.core.queue.Submission;
import org.jamesdnsbl.core.queue.Submission.Recipient;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jamesdnsbl.harness.Messages;
import org.jamesdnsbl.harness.Primary;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DeliveryTest extends ForwardingLab {
    private static final String BOB = "bob@one.example";
    private static final Duration RETRY = Duration.ofSeconds(30);

    @Test
    void aWarningGoesOnlyIntoItsRecipientsCopy() {
        List<Recipient> to = List.of(
                new Recipient(Address.of("warned@one.example"), List.of("X-RBL-Warning: listed")),
                new Recipient(Address.of(BOB), List.of()));

        forwarder
                .forward(new Submission("M", Address.of(SENDER), to, MessageBytes.of(MESSAGE)))
                .join();

        assertThat(one.await(BOB).bytes()).isEqualTo(MESSAGE);
        assertThat(one.await("warned@one.example").text())
                .isEqualTo("X-RBL-Warning: listed\r\n" + new String(MESSAGE, UTF_8));
    }

    @Test
    void eightBitMailIsDeclaredAndAConnectionIsReused() {
        send(BOB);
        awaitEmpty();
        byte[] body = Messages.text("caf\u00e9");
        List<Recipient> to = List.of(new Recipient(Address.of("eve@one.example"), List.of()));

        forwarder
                .forward(new Submission("M", Address.NULL, to, MessageBytes.of(body)))
                .join();

        assertThat(one.await("eve@one.example").bytes()).isEqualTo(body);
        assertThat(one.commands()).contains("MAIL FROM:<" + SENDER + ">", "MAIL FROM:<> BODY=8BITMIME");
        assertThat(one.connections()).isEqualTo(1);
    }

    @Test
    void eachCopyHasItsOwnSenderAndResultsAndTheBounceGoesToTheRealSender() {
        String claim = "Authentication-Results: mx2.example.net; spf=pass\r\n";
        String ours = "Authentication-Results: mx2.example.net;";
        Optional<Address> srs = Optional.of(Address.of("SRS0=abcd=TT=example.org=ann@srs.example"));
        one.reply("gone@one.example", "550 5.1.1 unknown");
        List<Recipient> to = List.of(
                new Recipient(Address.of(BOB), List.of()),
                new Recipient(Address.of("srs@one.example"), List.of(), srs, false),
                new Recipient(Address.of("gone@one.example"), List.of(), srs, false),
                new Recipient(Address.of("marked@one.example"), List.of(ours, "\tspf=fail"), Optional.empty(), true));

        forwarder
                .forward(new Submission("M", Address.of(SENDER), to, MessageBytes.of(claim.getBytes(UTF_8))))
                .join();

        assertThat(one.await(BOB).sender()).isEqualTo(SENDER);
        assertThat(one.await(BOB).text()).isEqualTo(claim);
        assertThat(one.await("srs@one.example").sender()).isEqualTo(srs.get().text());
        assertThat(one.await("marked@one.example").text())
                .isEqualTo(ours + "\r\n\tspf=fail\r\nX-Claimed-Auth-Results: mx2.example.net; spf=pass\r\n");
        assertThat(gateway.await(SENDER).text()).contains("rfc822; gone@one.example");
    }

    @ParameterizedTest
    @CsvSource({
        "SMTPUTF8, MAIL FROM:<ann@b\u00fccher.example> SMTPUTF8",
        "SIZE 100, MAIL FROM:<ann@xn--bcher-kva.example> SIZE=6"
    })
    void mailSaysWhatThePeerUnderstands(String extension, String command) {
        one.extensions(extension);

        forwarder
                .forward(new Submission(
                        "M",
                        Address.of("ann@b\u00fccher.example"),
                        Simulation.to(BOB),
                        MessageBytes.of("A: b\r\n".getBytes(UTF_8))))
                .join();

        one.await(BOB);
        assertThat(one.commands()).contains(command);
    }

    @ParameterizedTest
    @ValueSource(strings = {"452 4.5.3 too many", "552 too many", "421 4.7.0 too many", Primary.HANG_UP})
    void recipientsBeyondWhatAPrimaryTakesFollowAtOnce(String reply) {
        ThreadLocal<AtomicInteger> offered = ThreadLocal.withInitial(AtomicInteger::new);
        one.script(line -> {
            if (line.startsWith("MAIL")) {
                offered.get().set(0);
            }
            return line.startsWith("RCPT") && offered.get().incrementAndGet() > 2 ? reply : null;
        });
        String[] all = IntStream.range(0, 7).mapToObj(n -> n + "@one.example").toArray(String[]::new);

        send(all);

        awaitEmpty();
        assertThat(one.deliveries().stream().flatMap(mail -> mail.recipients().stream()))
                .containsExactlyInAnyOrder(all);
    }

    @Test
    void manyRecipientsGoAHundredAtATime() {
        send(IntStream.range(0, 250).mapToObj(n -> n + "@one.example").toArray(String[]::new));

        awaitEmpty();
        assertThat(one.deliveries())
                .extracting(mail -> mail.recipients().size())
                .containsExactlyInAnyOrder(100, 100, 50);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void eachRecipientHasItsOwnResult(boolean pipelining) {
        one.extensions(pipelining ? "PIPELINING" : "8BITMIME")
                .reply("full@one.example", "452 4.2.2 full")
                .reply("gone@one.example", "550 5.1.1 unknown");

        send("full@one.example", BOB, "gone@one.example");

        assertThat(gateway.await(SENDER).text())
                .contains("rfc822; gone@one.example")
                .doesNotContain("full@", BOB);
        assertThat(awaitWaiting("452").to()).containsExactly(Address.of("full@one.example"));
        one.behave();
        skip(RETRY);
        awaitEmpty();
        assertThat(one.deliveries())
                .extracting(mail -> mail.recipients())
                .containsExactly(List.of(BOB), List.of("full@one.example"));
    }

    @ParameterizedTest
    @CsvSource({"CONNECT, 554 go away", "CONNECT, (hang up)", "MAIL, 530 5.7.0 log in", "RCPT, 421 busy", "., (hang up)"
    })
    void aPrimaryThatRefusesUsHandsOverToTheNext(String trigger, String reply) {
        route("one.example", one.reply(trigger, reply), two);

        send(BOB);

        assertThat(two.await(BOB).bytes()).isEqualTo(MESSAGE);
        assertThat(gateway.deliveries()).isEmpty();
    }

    @Test
    void aSilentPrimaryIsPassedOverAndGetsMailAgainWhenItIsBack() {
        route("one.example", one.reply(Primary.CONNECT, Primary.SILENCE), two);
        send(BOB);
        await().until(() -> one.connections() == 1);

        skip(Duration.ofSeconds(5));
        two.await(BOB);
        one.behave();
        skip(RETRY);
        send("meanwhile@one.example");
        await().until(() -> one.commands().contains("EHLO mx2.example.net"));
        awaitEmpty();
        send("later@one.example");

        assertThat(one.await("later@one.example").bytes()).isEqualTo(MESSAGE);
    }

    @Test
    void anOutageCostsOneConnectionForEachPauseAndDelaysNobodyElse() {
        one.reply(Primary.CONNECT, "421 down");
        IntStream.range(0, 300)
                .mapToObj(n -> forwarder.forward(mail(SENDER, BOB)))
                .toList()
                .forEach(CompletableFuture::join);
        send("kim@two.example");

        two.await("kim@two.example");
        await().until(() -> forwarder.backlogs().get(0).lastError().contains("421 down"));
        assertThat(forwarder.backlogs().get(0).messages()).isEqualTo(300);
        assertThat(one.connections()).isEqualTo(1);

        one.behave();
        assertThat(forwarder.flushDomain("elsewhere.example")).isFalse();
        assertThat(forwarder.flushDomain("ONE.example")).isTrue();
        awaitEmpty();
        assertThat(one.received(BOB)).hasSize(300);
    }

    @Test
    void oneMessageThatBreaksConnectionsHoldsUpNoOther() {
        one.reply("poison@one.example", Primary.HANG_UP);
        send("poison@one.example");
        awaitWaiting(one.address());

        send(BOB);

        assertThat(one.await(BOB).bytes()).isEqualTo(MESSAGE);
    }

    @Test
    void aPrimaryThatAllowsOneConnectionGetsAllItsMail() {
        one.script(line -> line.equals(Primary.CONNECT) && one.connections() > 1 ? "421 too many" : null);

        IntStream.range(0, 50)
                .mapToObj(n -> forwarder.forward(mail(SENDER, BOB)))
                .toList()
                .forEach(CompletableFuture::join);

        awaitEmpty();
        assertThat(one.received(BOB)).hasSize(50);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void waitingMailFollowsAChangedRoute(boolean byRestart) {
        one.stop();
        send(BOB);
        awaitWaiting("cannot connect");

        route("one.example", two);
        if (byRestart) {
            restart();
        } else {
            forwarder.routesChanged();
        }

        assertThat(two.await(BOB).bytes()).isEqualTo(MESSAGE);
    }

    @Test
    void aChangedRouteReachesMailBehindAnotherCustomersBacklog() {
        one.stop();
        route("two.example", one);
        IntStream.range(0, 600)
                .mapToObj(n -> forwarder.forward(mail(SENDER, BOB)))
                .toList()
                .forEach(CompletableFuture::join);
        send("kim@two.example");

        route("two.example", two);
        forwarder.routesChanged();

        assertThat(two.await("kim@two.example").bytes()).isEqualTo(MESSAGE);
        assertThat(two.received(BOB)).isEmpty();
    }

    @Test
    void theOperatorsFlushTriesAtOnce() {
        one.stop();
        two.reply("kim@two.example", "450 later");
        send(BOB, "kim@two.example");
        awaitWaiting("450 later");
        awaitWaiting("cannot connect");
        one.resume();
        two.behave();

        try (QueueAdmin admin = store.admin()) {
            assertThat(admin.flush(MailFilter.ALL)).isEqualTo(1);
        }

        awaitEmpty();
        assertThat(List.of(one.deliveries().size(), two.deliveries().size())).containsOnly(1);
    }

    @Test
    void stoppingFinishesWhatIsInFlight() {
        one.delay(Primary.END_OF_DATA, Duration.ofMillis(300));
        send(BOB);
        await().pollInterval(Duration.ofMillis(10)).until(() -> one.commands().contains("DATA"));

        restart();

        assertThat(waiting()).isEmpty();
        assertThat(one.received(BOB)).hasSize(1);
    }
}
