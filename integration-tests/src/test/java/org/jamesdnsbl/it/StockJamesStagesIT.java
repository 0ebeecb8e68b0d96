package org.jamesdnsbl.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jamesdnsbl.it.StagePipeline.header;
import static org.jamesdnsbl.it.StagePipeline.mailet;
import static org.jamesdnsbl.it.StagePipeline.select;
import static org.jamesdnsbl.it.StagePipeline.store;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jamesdnsbl.harness.DnsServer;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Ports;
import org.jamesdnsbl.harness.RedisServer;
import org.jamesdnsbl.harness.SpamAssassin;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;

/** Every matcher and mailet by itself, in a stock James with no hook. State is in Redis, through the relocated client. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class StockJamesStagesIT {
    private static final String A = "al@a.example";
    private static final String B = "bo@b.example";
    private static final String LISTED = "127.2.0.1";
    private static final String CLEAN = "127.2.0.2";
    private static final String FRONT = "127.2.0.3";
    private static final String NAMELESS = "127.2.0.4";
    private static final String SPAM = "pills";

    /** Context a has every check and b has almost none, so that each stage must tell two recipients apart. */
    private static final String POLICY = """
            context top {
                dnsbl block bl.example "listed";
                rate_limit { limited@b.example 1; twice@b.example 2; };
                context a {
                    env_to { a.example; };
                    relay ${primary:a};
                    verify ${primary:a};
                    dnsbl_list block;
                    require_rdns yes;
                    dmarc mark;
                    greylist 1h;
                    autowhite 30 "correspondents";
                    env_from { black.example black; white.example white; };
                    content on { spamassassin 5; };
                };
                context b { env_to { b.example; }; };
                context closed { env_to { closed.example; }; env_from { a.example black; }; };
            };
            """;

    /** A matcher, and a message to both recipients of which it must select those of context a. */
    record Selecting(String matcher, String client, String sender, String body) {}

    static final List<Selecting> MATCHERS = List.of(
            new Selecting("InContext=top.a", CLEAN, MailLab.SENDER, "hello"),
            new Selecting("HasRelayRoute", CLEAN, MailLab.SENDER, "hello"),
            new Selecting("SenderListedAs=black", CLEAN, "x@black.example", "hello"),
            new Selecting("SenderListedAs=white", CLEAN, "x@white.example", "hello"),
            new Selecting("ReplyWouldBeRefused", CLEAN, "x@closed.example", "hello"),
            new Selecting("ClientListed", LISTED, MailLab.SENDER, "hello"),
            new Selecting("ClientListed=block", LISTED, MailLab.SENDER, "hello"),
            new Selecting("UnknownToPrimary", CLEAN, "unwelcome@example.org", "hello"),
            new Selecting("ContentRefused", CLEAN, MailLab.SENDER, SPAM),
            new Selecting("ContentRefused=spamassassin", CLEAN, MailLab.SENDER, SPAM),
            new Selecting("PolicyRefuses", CLEAN, MailLab.SENDER, SPAM),
            new Selecting("PolicyRefuses=listed", LISTED, MailLab.SENDER, "hello"),
            new Selecting("SpfResult=fail", CLEAN, "x@denying.example", "hello"),
            new Selecting("DmarcResult=fail", CLEAN, "x@denying.example", "hello"),
            new Selecting("Greylisted", CLEAN, "x@new.example", "hello"),
            new Selecting("PolicyDefers", NAMELESS, MailLab.SENDER, "hello"));

    @AutoClose
    final SpamAssassin spamd = SpamAssassin.start("body PILLS /pills/\nscore PILLS 7");

    @AutoClose
    final RedisServer redis = RedisServer.start();

    @RegisterExtension
    final MailLab lab = james().policy(POLICY)
            .edit("mailetcontainer.xml", pipeline()::insertInto)
            .setting("spamd.address", spamd.address())
            .setting("state.redis", redis.url())
            .user(A)
            .user(B)
            .user("limited@b.example")
            .user("twice@b.example")
            .before(fresh -> {
                fresh.dns().name(fresh.dns().list(LISTED, "bl.example"), "listed.example.org");
                fresh.dns()
                        .add("denying.example", "TXT", "v=spf1 -all")
                        .add("_dmarc.example.org", "TXT", "v=DMARC1; p=none");
                fresh.dns().name(CLEAN, "clean.example.org");
                fresh.dns().fail(DnsServer.nameIn("in-addr.arpa", NAMELESS));
                fresh.primary("a").reply("unwelcome@example.org", "550 5.7.1 not from you");
            });

    private final JamesRepository selected = new JamesRepository(lab, "selected");
    private final JamesRepository rest = new JamesRepository(lab, "rest");

    MailLab james() {
        return MailLab.stockJames(Checkout.sample("james-pipeline"));
    }

    static StagePipeline pipeline() {
        StagePipeline pipeline = new StagePipeline();
        MATCHERS.forEach(row -> pipeline.with(row.matcher(), select(row.matcher())));
        Stream.of("SenderListedAs=unknown", "InContext=top", "ContentRefused=uribl", "IsAutoWhite", "OverRateLimit")
                .forEach(matcher -> pipeline.with(matcher, select(matcher)));
        Stream.of(
                        "AssignContext",
                        "CheckSender",
                        "CheckClient",
                        "CheckSpf",
                        "CheckDmarc",
                        "Greylist",
                        "VerifyRecipient",
                        "ScanContent",
                        "LearnAutoWhite",
                        "LimitRate",
                        "ApplyPolicy",
                        "RelayToPrimary")
                .forEach(name -> pipeline.with(name, mailet(name, "")));
        return pipeline.with("HoldMail", mailet("HoldMail", "<reason>for a second look</reason>"))
                .with(
                        "behind",
                        mailet("CheckClient", "<trustedHops>" + FRONT + "</trustedHops>"),
                        select("ClientListed=block"))
                .with("deferring", mailet("ApplyPolicy", "<deferredProcessor>deferred</deferredProcessor>"))
                .with("deferred", store("All", "selected"))
                .with(
                        "again",
                        mailet("LimitRate", ""),
                        mailet("ScanContent", ""),
                        mailet("Requeue", "<processor>then</processor>"))
                .with(
                        "then",
                        mailet("LimitRate", ""),
                        mailet("ScanContent", ""),
                        select("PolicyRefuses"),
                        select("OverRateLimit"));
    }

    @ParameterizedTest
    @FieldSource("MATCHERS")
    void aMatcherRunsItsCheckAndSelectsByRecipient(Selecting row) {
        Letter letter = Letter.of(row.body(), header(row.matcher())).send(lab, row.client(), row.sender(), A, B);

        selected.awaitExactly(letter, A);
        rest.awaitExactly(letter, B);
    }

    @Test
    void aConditionNarrowsOrWidensTheSelection() {
        selected.awaitExactly(
                Letter.of("hello", header("SenderListedAs=unknown")).send(lab, CLEAN, "x@white.example", A, B), B);
        selected.awaitExactly(Letter.of("hello", header("InContext=top")).send(lab, CLEAN, MailLab.SENDER, A, B), A, B);
        rest.awaitExactly(Letter.of(SPAM, header("ContentRefused=uribl")).send(lab, CLEAN, MailLab.SENDER, A, B), A, B);
        rest.awaitExactly(Letter.of("hello", header("ClientListed")).send(lab, LISTED, "x@white.example", A, B), A, B);
    }

    @ParameterizedTest
    @CsvSource({
        "AssignContext,   ann@example.org,       top.a",
        "CheckSender,     x@black.example,       SENDER_BLACK",
        "CheckClient,     ann@example.org,       LISTED",
        "CheckSpf,        x@denying.example,     spf=fail",
        "CheckDmarc,      x@denying.example,     dmarc=fail",
        "Greylist,        x@newer.example,       GREYLISTED",
        "VerifyRecipient, unwelcome@example.org, UNKNOWN_USER",
        "ScanContent,     ann@example.org,       SPAMASSASSIN"
    })
    void aCheckMailetRecordsItsFindingAndMovesNoMail(String mailet, String sender, String finding) {
        Letter letter = Letter.of(SPAM, header(mailet)).send(lab, LISTED, sender, A, B);

        rest.awaitExactly(letter, A, B);
        JsonNode attributes = rest.await(letter).get("attributes");
        assertThat(attributes.get("dnsbl.findings:" + A).asText()).contains(finding);
        assertThat(attributes.path("dnsbl.findings:" + B).asText()).doesNotContain(finding);
        assertThat(attributes.get("dnsbl.client").asText()).isEqualTo(LISTED);
    }

    @Test
    void learnAutoWhiteMakesTheAnswerWhite() {
        String friend = "friend@elsewhere.example";
        rest.awaitExactly(Letter.of("hello", header("IsAutoWhite")).send(lab, CLEAN, friend, A, B), A, B);
        rest.await(Letter.of("hello", header("LearnAutoWhite")).sendLoggedIn(lab, A, friend));

        Patience.await()
                .untilAsserted(() -> assertThat(lab.dataFolder().resolve("correspondents"))
                        .content()
                        .contains(friend));
        selected.awaitExactly(Letter.of("hello", header("IsAutoWhite")).send(lab, CLEAN, friend, A, B), A);
    }

    @Test
    void limitRateCountsAndOverRateLimitSelectsTheExcess() {
        rest.awaitExactly(Letter.of("hello", header("LimitRate")).sendLoggedIn(lab, "limited@b.example", A), A);

        selected.awaitExactly(Letter.of("hello", header("OverRateLimit")).sendLoggedIn(lab, "limited@b.example", B), B);
        assertThat(redis.cli("dbsize")).isNotEqualTo("0");
    }

    @Test
    void aRecipientIsCountedOnceAcrossStagesAndTheQueue() {
        rest.awaitExactly(Letter.of("hello", header("again")).sendLoggedIn(lab, "twice@b.example", A), A);
        rest.awaitExactly(Letter.of("hello", header("again")).sendLoggedIn(lab, "twice@b.example", B), B);

        selected.awaitExactly(Letter.of("hello", header("again")).sendLoggedIn(lab, "twice@b.example", A), A);
    }

    @Test
    void aMessageIsScannedOnceAcrossStagesAndTheQueue() {
        String id = "<scanned-once@example.org>";
        Letter letter = Letter.of(SPAM, header("again"), "Message-ID: " + id).send(lab, CLEAN, MailLab.SENDER, A, B);

        selected.awaitExactly(letter, A);
        assertThat(spamd.log().lines().filter(line -> line.contains("checking message " + id)))
                .hasSize(1);
    }

    @Test
    void aVerdictOutlivesARepositoryTheQueueAndAChangeOfMind() {
        lab.edit(
                "dnsbl.conf",
                text -> text.replace("black.example black;", "black.example black; former.example black;"));
        awaitSenderIsBlack("x@former.example", true);
        Letter letter = Letter.of("hello", header("CheckSender")).send(lab, CLEAN, "x@former.example", A, B);
        rest.await(letter);
        lab.policy(POLICY);
        awaitSenderIsBlack("x@former.example", false);

        rest.reprocess(letter, StagePipeline.state("SenderListedAs=black"));

        selected.awaitExactly(letter, A);
    }

    private void awaitSenderIsBlack(String sender, boolean black) {
        Patience.await().pollInterval(Duration.ofMillis(500)).until(() -> {
            Letter probe = Letter.of("hello", header("CheckSender")).send(lab, CLEAN, sender, A);
            return rest.await(probe).toString().contains("SENDER_BLACK") == black;
        });
    }

    @Test
    void theClientBehindATrustedHopComesFromItsReceivedHeader() {
        String received =
                "Received: from x (listed.example.org [" + LISTED + "]) by front.example (Postfix) with ESMTP id 1";

        selected.awaitExactly(Letter.of("hello", header("behind"), received).send(lab, FRONT, MailLab.SENDER, A), A);
        rest.awaitExactly(Letter.of("hello", header("behind"), received).send(lab, CLEAN, MailLab.SENDER, A), A);
    }

    @Test
    void relayToPrimaryTakesOnlyRoutedRecipients() {
        Letter letter = Letter.of("hello", header("RelayToPrimary")).send(lab, CLEAN, MailLab.SENDER, A, B);

        assertThat(letter.awaitAt(lab.primary("a"), A).recipients()).containsExactly(A);
        rest.awaitExactly(letter, B);
    }

    @Test
    void applyPolicySendsADeferralToItsProcessor() {
        Letter letter = Letter.of("hello", header("deferring")).send(lab, NAMELESS, MailLab.SENDER, A, B);

        selected.awaitExactly(letter, A);
        rest.awaitExactly(letter, B);
    }

    @Test
    void applyPolicyWithoutProcessorsTriesADeferralAgain() {
        String client = Ports.newClientAddress();
        lab.dns().fail(DnsServer.nameIn("in-addr.arpa", client));
        Letter letter = Letter.of("hello", header("ApplyPolicy")).send(lab, client, MailLab.SENDER, A, B);
        rest.awaitExactly(letter, B);

        lab.dns().heal(DnsServer.nameIn("in-addr.arpa", lab.dns().name(client, "back.example.org")));

        rest.awaitExactly(letter, A, B);
    }

    @Test
    void applyPolicyWithoutProcessorsAndHoldMailKeepMailInOurStore() {
        rest.awaitExactly(Letter.of("hello", header("ApplyPolicy")).send(lab, CLEAN, "kept@black.example", A, B), B);
        Letter.of("hello", header("HoldMail")).send(lab, CLEAN, "looked-at@example.org", B);

        Patience.await()
                .untilAsserted(() -> assertThat(
                                lab.cli("held", "list", "--json").orFail().lines())
                        .anySatisfy(line -> assertThat(line)
                                .contains("kept@black.example", A, "sender_black")
                                .doesNotContain(B))
                        .anySatisfy(line -> assertThat(line).contains("looked-at@example.org", "for a second look")));
    }

    @Test
    void theseTestsUseEveryStageInTheJar() throws IOException {
        String pipeline = pipeline().insertInto("<processor state=\"root\">");

        assertThat(ExtensionJar.stages("matchers"))
                .allSatisfy(name -> assertThat(pipeline).containsPattern("match=\"" + name + "[=\"]"));
        assertThat(ExtensionJar.stages("mailets"))
                .allSatisfy(name -> assertThat(pipeline).contains("class=\"" + name + "\""));
    }
}
