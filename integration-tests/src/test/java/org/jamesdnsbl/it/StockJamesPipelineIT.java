package org.jamesdnsbl.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Ports;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** conf-samples/james-pipeline as shipped: no hook, so every verdict falls after SMTP. */
class StockJamesPipelineIT {
    private static final String OFFICE = "olga@office.example";
    private static final String SHOP = "sam@shop.example";

    @RegisterExtension
    static final MailLab LAB = MailLab.stockJames(Checkout.sample("james-pipeline"))
            .user(OFFICE)
            .user(SHOP)
            .user("postmaster@office.example");

    private final JamesRepository refused = new JamesRepository(LAB, "refused");

    @AfterEach
    void nothingIsEverBounced() {
        assertThat(LAB.gateway().deliveries())
                .noneMatch(delivery -> delivery.sender().isEmpty());
        assertThat(LAB.webAdmin().repository("var/mail/error")).isEmpty();
    }

    @Test
    void cleanMailIsDeliveredAsBefore() {
        Letter letter = Letter.of("hello").send(LAB, Ports.newClientAddress(), MailLab.SENDER, OFFICE);

        assertThat(LAB.inbox(OFFICE).await(letter.tag()).header("X-RBL-Warning"))
                .isEmpty();
    }

    @Test
    void listedMailIsKeptFromOneRecipientAndMarkedForTheOther() {
        String listed = LAB.dns().listedClient("bl.example");
        Letter letter = Letter.of("hello").send(LAB, listed, MailLab.SENDER, OFFICE, SHOP);

        refused.awaitExactly(letter, OFFICE);
        assertThat(LAB.inbox(SHOP).await(letter.tag()).header("X-RBL-Warning"))
                .singleElement()
                .asString()
                .contains(listed);
        assertThat(LAB.inbox(OFFICE).holding(letter.tag())).isEmpty();
    }

    @Test
    void aWhiteSenderPassesTheListAndTheScan() {
        LAB.dns().list("pills-example.com", "uribl.example");
        Letter letter = Letter.of("see https://pills-example.com/")
                .send(LAB, LAB.dns().listedClient("bl.example"), "pat@partner.example", OFFICE);

        assertThat(LAB.inbox(OFFICE).await(letter.tag()).text()).contains("pills-example.com");
    }

    /** Goes through the relocated MIME, HTML, IDN and public-suffix libraries. */
    @Test
    void contentIsJudgedForEachRecipient() {
        LAB.dns().list("xn--bcher-example-wob.co.uk", "uribl.example");
        Letter letter = Letter.of("<a href=\"https://www.b&uuml;cher-example.co.uk/\">books</a>")
                .send(LAB, Ports.newClientAddress(), MailLab.SENDER, OFFICE, SHOP);

        refused.awaitExactly(letter, OFFICE);
        LAB.inbox(SHOP).await(letter.tag());
        assertThat(LAB.inbox(OFFICE).holding(letter.tag())).isEmpty();
    }

    @Test
    void aLoginSendsOutThroughJamesItself() {
        Letter letter = Letter.of("hello").sendLoggedIn(LAB, OFFICE, "zoe@elsewhere.example");

        assertThat(letter.awaitAt(LAB.gateway(), "zoe@elsewhere.example").sender())
                .isEqualTo(OFFICE);
    }

    @Test
    void aBounceIsNotTakenForMailOfTheLoginThatCausedIt() {
        LAB.gateway().reply("gone@elsewhere.example", "550 5.1.1 unknown");
        Letter.of("hello").sendLoggedIn(LAB, SHOP, "gone@elsewhere.example");

        LAB.inbox(SHOP).await("gone@elsewhere.example");
        assertThat(LAB.awaitLog("decision", "from=<> to=<" + SHOP + ">"))
                .contains("client=none")
                .doesNotContain("login=");
    }

    @Test
    void aForwardedCopyIsNotJudgedByTheClientOfTheOriginal() {
        LAB.webAdmin().addUser("away@office.example");
        LAB.webAdmin().send("PUT", "/address/forwards/away@office.example/targets/away@elsewhere.example", "");
        Letter letter = Letter.of("hello").send(LAB, Ports.newClientAddress(), MailLab.SENDER, "away@office.example");

        letter.awaitAt(LAB.gateway(), "away@elsewhere.example");
        assertThat(LAB.awaitLog("decision", "to=<away@elsewhere.example>")).contains("client=none");
    }

    @Test
    void aChangeComesIntoForceAndABrokenOneDoesNot() {
        LAB.edit(
                "dnsbl.conf",
                text -> text.replace("spammer.example black;", "spammer.example black; pest.example black;"));
        Patience.await().pollInterval(Duration.ofMillis(300)).until(() -> isRefused("pete@pest.example"));

        LAB.edit("dnsbl.conf", text -> text + "context {");
        assertThat(LAB.gateway().await("postmaster@office.example").text()).contains("dnsbl.conf:");
        assertThat(isRefused("pete@pest.example")).isTrue();
    }

    private boolean isRefused(String sender) {
        String client = Ports.newClientAddress();
        Letter.of("hello").send(LAB, client, sender, OFFICE);
        return LAB.awaitLog("decision", "client=" + client + " ").contains("outcome=reject");
    }

    @Test
    void strangersCannotRelay() {
        RelayDenial.check(LAB, OFFICE);
    }
}
