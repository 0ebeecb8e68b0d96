package org.jamesdnsbl.core.verify;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.dns.DnsAnswer;
import org.jamesdnsbl.core.settings.Folders;
import org.jamesdnsbl.core.settings.Setting;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.smtp.SmtpClient;
import org.jamesdnsbl.core.store.Backing;
import org.jamesdnsbl.core.store.TestClock;
import org.jamesdnsbl.core.support.Position;
import org.jamesdnsbl.core.tls.TlsRule;
import org.jamesdnsbl.core.verify.Verification.Answer;
import org.jamesdnsbl.harness.Primary;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class VerifierTest {
    private static final String ANN = "ann@example.org";
    private static final String BOB = "bob@one.example";
    private static final Duration REST = Duration.ofSeconds(30);

    private final TestClock clock = new TestClock();
    private final Primary primary = Primary.start();
    private final SmtpClient client = new SmtpClient(
            "mx2.example.net", (name, type) -> completedFuture(new DnsAnswer.CouldNotTell("no DNS here")));
    private Folders folders;
    private Backing backing;
    private Verifier verifier;

    @BeforeEach
    void open(@TempDir Path folder) {
        folders = new Folders(folder, folder);
        backing = Backing.forServer(folders, Settings.defaults(), clock);
        useTimeout(Duration.ofSeconds(20));
    }

    private void useTimeout(Duration timeout) {
        Settings settings =
                Settings.defaults().with(Setting.VERIFY_TIMEOUT, timeout).with(Setting.QUEUE_RETRY, REST);
        verifier = new Verifier(client, new RecipientMemory(backing), settings, clock);
    }

    @AfterEach
    void close() {
        verifier.close();
        backing.close();
        client.close();
        primary.close();
    }

    private CompletableFuture<Answer> start(String sender, String recipient) {
        VerifyRule rule = new VerifyRule(new Endpoint("127.0.0.1", primary.port()), false, new Position("f", 1, 1));
        return verifier.verify(rule, Address.of(sender), Address.of(recipient)).thenApply(Verification::answer);
    }

    private Answer verify(String sender, String recipient) {
        return start(sender, recipient).orTimeout(30, TimeUnit.SECONDS).join();
    }

    private Answer byMemory(String recipient) {
        primary.stop();
        return verify("stranger@example.org", recipient);
    }

    @ParameterizedTest
    @CsvSource({
        "RCPT, 250 ok,              KNOWN,          REMEMBERED_KNOWN",
        "RCPT, 252 will try,        KNOWN,          REMEMBERED_KNOWN",
        "RCPT, 550 5.1.1 no,        UNKNOWN,        REMEMBERED_UNKNOWN",
        "RCPT, 551 5.1.6 moved,     UNKNOWN,        REMEMBERED_UNKNOWN",
        "RCPT, 556 5.1.10 null MX,  UNKNOWN,        REMEMBERED_UNKNOWN",
        "RCPT, 550 5.2.1 disabled,  UNKNOWN,        REMEMBERED_UNKNOWN",
        "RCPT, 550 5.7.1 not you,   UNKNOWN,        COULD_NOT_TELL",
        "RCPT, 552 5.2.2 full,      MAILBOX_FULL,   REMEMBERED_KNOWN",
        "RCPT, 552 too many,        COULD_NOT_TELL, COULD_NOT_TELL",
        "RCPT, 550 no (#5.1.1),     UNKNOWN,        REMEMBERED_UNKNOWN",
        "RCPT, 550 5.4.1 denied,    UNKNOWN,        COULD_NOT_TELL",
        "RCPT, 554 no relaying,     ABOUT_US,       COULD_NOT_TELL",
        "MAIL, 550 ban 127.0.0.1,   ABOUT_US,       COULD_NOT_TELL",
        "RCPT, 550 no,              UNKNOWN,        COULD_NOT_TELL",
        "MAIL, 550 5.1.1 who?,      UNKNOWN,        COULD_NOT_TELL",
        "RCPT, 550 5.7.23 SPF,      ABOUT_US,       COULD_NOT_TELL",
        "MAIL, 550 5.7.26 DMARC,    ABOUT_US,       COULD_NOT_TELL",
        "RCPT, 450 4.1.1 later,     COULD_NOT_TELL, COULD_NOT_TELL",
        "MAIL, 530 5.7.0 log in,    COULD_NOT_TELL, COULD_NOT_TELL",
        "CONNECT, 554 5.7.1 away,   COULD_NOT_TELL, COULD_NOT_TELL"
    })
    void whatWeAnswerAndWhatWeRemember(String trigger, String reply, Answer now, Answer inAnOutage) {
        primary.reply(trigger, reply);

        assertThat(verify(ANN, BOB)).isEqualTo(now);
        assertThat(byMemory(BOB)).isEqualTo(inAnOutage);
        assertThat(primary.commands()).doesNotContain("DATA");
    }

    @ParameterizedTest
    @CsvSource({"250 ok, 600", "550 5.7.1 no, 60"})
    void aPairIsNotOfferedAgainForAWhile(String reply, int seconds) {
        primary.reply(BOB, reply);
        Answer first = verify(ANN, BOB);

        clock.advance(Duration.ofSeconds(seconds - 1));
        assertThat(verify(ANN, "Bob@One.Example")).isEqualTo(first);
        assertThat(primary.commands())
                .filteredOn(line -> line.startsWith("RCPT"))
                .hasSize(1);

        clock.advance(Duration.ofSeconds(1));
        verify(ANN, BOB);
        assertThat(primary.offers(BOB)).isEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource({
        "RCPT, 451 4.3.0 later",
        "MAIL, 451 4.3.0 later",
        "RCPT, 421 4.3.0 closing",
        "RCPT, 550 5.7.23 SPF",
        "MAIL, 421 4.3.0 closing",
        "RCPT, 530 5.7.0 log in",
        "RCPT, 552 5.2.2 full"
    })
    void doubtAboutOnePairIsNotRememberedAndSparesTheHost(String trigger, String reply) {
        primary.reply(trigger, reply);
        verify(ANN, BOB);

        primary.behave();

        assertThat(verify(ANN, BOB)).isEqualTo(Answer.KNOWN);
    }

    @Test
    void a4xxIsAnsweredFromMemory() {
        primary.reply(BOB, "550 5.1.1 no");
        verify(ANN, BOB);
        primary.reply(BOB, "450 4.2.0 greylisted");

        assertThat(verify("<>", BOB)).isEqualTo(Answer.REMEMBERED_UNKNOWN);
        assertThat(primary.commands()).contains("MAIL FROM:<>");
    }

    @ParameterizedTest
    @CsvSource({
        "550 no, carl@example.org, REMEMBERED_UNKNOWN",
        "550 no, prvs=1234abcd=ann@example.org, COULD_NOT_TELL",
        "550 5.4.1 Access denied, carl@example.org, REMEMBERED_UNKNOWN",
        "553 no, carl@example.org, COULD_NOT_TELL"
    })
    void aBare550NeedsTwoDifferentSenders(String reply, String secondSender, Answer inAnOutage) {
        primary.reply(BOB, reply);

        verify(ANN, BOB);
        verify(secondSender, BOB);

        assertThat(byMemory(BOB)).isEqualTo(inAnOutage);
    }

    @Test
    void bare550sNeverCondemnAKnownRecipient() {
        verify(ANN, BOB);
        primary.reply(BOB, "550 no");

        verify("pest1@example.org", BOB);
        verify("pest2@example.org", BOB);

        assertThat(byMemory(BOB)).isEqualTo(Answer.REMEMBERED_KNOWN);
    }

    @Test
    void thePrimarysWordBeatsAndReplacesTheMemory() {
        primary.reply(BOB, "550 5.1.1 no");
        verify(ANN, BOB);
        primary.behave();

        assertThat(verify("carl@example.org", BOB)).isEqualTo(Answer.KNOWN);
        assertThat(byMemory(BOB)).isEqualTo(Answer.REMEMBERED_KNOWN);
    }

    @ParameterizedTest
    @ValueSource(strings = {Primary.SILENCE, Primary.HANG_UP, "what?", "354 go on", "550-never ends"})
    void aHostThatMisbehavesRefusesNoOneAndIsLeftAlone(String reply) {
        useTimeout(Duration.ofMillis(400));
        primary.reply("RCPT", reply);
        assertThat(verify(ANN, BOB)).isEqualTo(Answer.COULD_NOT_TELL);
        primary.behave();

        clock.advance(REST.minusMillis(1));
        assertThat(verify(ANN, "carl@one.example")).isEqualTo(Answer.COULD_NOT_TELL);
        assertThat(primary.connections()).isEqualTo(1);

        clock.advance(Duration.ofMillis(1));
        assertThat(verify(ANN, "carl@one.example")).isEqualTo(Answer.KNOWN);
    }

    @Test
    void oneConnectionServesProbeAfterProbeOverTls() {
        primary.extensions("STARTTLS");

        IntStream.range(0, 20).forEach(i -> assertThat(verify(ANN, i + BOB)).isEqualTo(Answer.KNOWN));

        assertThat(primary.connections()).isEqualTo(1);
        assertThat(primary.commands()).containsOnlyOnce("STARTTLS");
    }

    @ParameterizedTest
    @CsvSource({
        "RSET, (hang up)",
        "RSET, (silence)",
        "RSET, 421 idle",
        "MAIL, 421 enough",
        "MAIL, 503 nested",
        "RCPT, (hang up)"
    })
    void aStaleConnectionIsReplacedUnnoticed(String verb, String reply) {
        useTimeout(Duration.ofMillis(1500));
        verify(ANN, BOB);
        AtomicBoolean stale = new AtomicBoolean(true);
        primary.script(line -> line.startsWith(verb) && stale.getAndSet(false) ? reply : null);

        assertThat(verify(ANN, "carl@one.example")).isEqualTo(Answer.KNOWN);
        assertThat(primary.connections()).isEqualTo(2);
    }

    private CountDownLatch holdRecipients() {
        CountDownLatch gate = new CountDownLatch(1);
        primary.script(line -> {
            if (line.startsWith("RCPT")) {
                Uninterruptibles.awaitUninterruptibly(gate);
            }
            return null;
        });
        return gate;
    }

    @Test
    void equalProbesAreSentOnce() {
        CountDownLatch gate = holdRecipients();
        List<CompletableFuture<Answer>> probes =
                IntStream.range(0, 50).mapToObj(i -> start(ANN, BOB)).toList();

        gate.countDown();

        assertThat(probes).extracting(CompletableFuture::join).containsOnly(Answer.KNOWN);
        assertThat(primary.offers(BOB)).isEqualTo(1);
    }

    @Test
    void aFloodReachesThePrimaryAsAFewConnectionsAndTheSurplusIsAnsweredAtOnce() {
        CountDownLatch gate = holdRecipients();
        int admitted = PrimaryPool.MAX_CONNECTIONS + PrimaryPool.MAX_WAITING;

        List<CompletableFuture<Answer>> probes = IntStream.range(0, admitted + 25)
                .mapToObj(i -> start(ANN, i + BOB))
                .toList();

        await().until(() -> probes.stream().filter(CompletableFuture::isDone).count() == 25);
        await().until(() -> primary.connections() == PrimaryPool.MAX_CONNECTIONS);
        gate.countDown();
        assertThat(probes)
                .extracting(CompletableFuture::join)
                .filteredOn(Answer.KNOWN::equals)
                .hasSize(admitted);
    }

    @Test
    void aCustomerWhoseProbesFillThePoolDelaysNoOtherOnThatPrimary() {
        CountDownLatch gate = new CountDownLatch(1);
        primary.script(line -> {
            if (line.contains("@one.example")) {
                Uninterruptibles.awaitUninterruptibly(gate);
            }
            return null;
        });
        List<CompletableFuture<Answer>> flood = IntStream.range(0, 2 * PrimaryPool.MAX_WAITING)
                .mapToObj(i -> start(ANN, i + BOB))
                .toList();
        await().until(() -> flood.get(flood.size() - 1).isDone());

        List<CompletableFuture<Answer>> bystanders = IntStream.range(0, 20)
                .mapToObj(i -> start(ANN, i + "@two.example"))
                .toList();

        assertThat(bystanders).extracting(CompletableFuture::join).containsOnly(Answer.KNOWN);
        gate.countDown();
    }

    @Test
    void aPauseEndsThoughTheClockIsSetBack() {
        verifier.close();
        Settings settings = Settings.defaults().with(Setting.QUEUE_RETRY, Duration.ofMillis(200));
        verifier = new Verifier(client, new RecipientMemory(backing), settings, clock);
        primary.reply("CONNECT", "554 away");
        assertThat(verify(ANN, BOB)).isEqualTo(Answer.COULD_NOT_TELL);
        primary.behave();

        clock.advance(Duration.ofHours(-1));

        await().until(() -> verify(ANN, BOB) == Answer.KNOWN);
    }

    @Test
    void aTlsRuleThatTheHostCannotMeetOffersNothingAndHarmsNoOtherCustomer() {
        VerifyRule strict = new VerifyRule(
                new Endpoint("127.0.0.1", primary.port()),
                false,
                new Position("f", 1, 1),
                new TlsRule(TlsRule.Level.ENCRYPT, Optional.empty()));

        assertThat(verifier.verify(strict, Address.of(ANN), Address.of(BOB))
                        .join()
                        .answer())
                .isEqualTo(Answer.COULD_NOT_TELL);
        assertThat(primary.offers(BOB)).isZero();
        assertThat(verify(ANN, "eve@two.example")).isEqualTo(Answer.KNOWN);
    }

    @Test
    void forgettingFromAnotherProcessClearsRecentAnswersToo() {
        primary.reply(BOB, "550 5.1.1 no");
        verify(ANN, BOB);
        primary.stop();

        try (Backing command = Backing.forCommand(folders, Settings.defaults(), clock)) {
            assertThat(new RecipientMemory(command).forget("one.example")).isEqualTo(1);
        }

        await().until(() -> verify(ANN, BOB) == Answer.COULD_NOT_TELL);
    }

    @Test
    void anAddressWithALineBreakIsNotOfferedAndHarmsNoOther() {
        assertThat(verify(ANN, "x>\r\nDATA\r\n@one.example")).isEqualTo(Answer.COULD_NOT_TELL);
        assertThat(primary.connections()).isZero();
        assertThat(verify(ANN, BOB)).isEqualTo(Answer.KNOWN);
    }

    @Test
    void aStoreThatCannotBeOpenedRefusesNoOne() throws IOException {
        Files.createDirectory(folders.data().resolve("state.db"));

        assertThat(verify(ANN, BOB)).isEqualTo(Answer.KNOWN);
        assertThat(byMemory(BOB)).isEqualTo(Answer.COULD_NOT_TELL);
        assertThat(backing.databaseFault().orElseThrow()).contains("state.db: cannot open");
    }
}
