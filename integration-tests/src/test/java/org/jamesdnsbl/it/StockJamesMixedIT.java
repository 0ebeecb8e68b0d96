package org.jamesdnsbl.it;

import static org.assertj.core.api.Assertions.assertThat;

import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Ports;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** conf-samples/james-mixed as shipped: single stages among James's own matchers and mailets. */
class StockJamesMixedIT {
    private static final String OFFICE = "olga@office.example";
    private static final String SHOP = "sam@shop.example";

    @RegisterExtension
    static final MailLab LAB =
            MailLab.stockJames(Checkout.sample("james-mixed")).user(OFFICE).user(SHOP);

    private final JamesRepository refused = new JamesRepository(LAB, "refused");

    @Test
    void listedMailIsTaggedForTheShopAndHeldForTheOffice() {
        Letter letter =
                Letter.of("hello").send(LAB, LAB.dns().listedClient("bl.example"), MailLab.SENDER, OFFICE, SHOP);

        assertThat(LAB.inbox(SHOP).await(letter.tag()).header("Subject")).containsExactly("[listed] test");
        JamesRepository held = new JamesRepository(LAB, "held");
        held.awaitExactly(letter, OFFICE);
        assertThat(held.await(letter).at("/headers/Subject/0").asText()).isEqualTo("test");
        assertThat(LAB.inbox(OFFICE).holding(letter.tag())).isEmpty();
    }

    @Test
    void cleanMailReachesBothUntagged() {
        Letter letter = Letter.of("hello").send(LAB, Ports.newClientAddress(), MailLab.SENDER, OFFICE, SHOP);

        assertThat(LAB.inbox(SHOP).await(letter.tag()).header("Subject")).containsExactly("test");
        assertThat(LAB.inbox(OFFICE).await(letter.tag()).header("Subject")).containsExactly("test");
    }

    @Test
    void oneCustomersBlackSenderStillReachesTheOther() {
        Letter letter = Letter.of("hello").send(LAB, Ports.newClientAddress(), "sid@spammer.example", OFFICE, SHOP);

        refused.awaitExactly(letter, OFFICE);
        LAB.inbox(SHOP).await(letter.tag());
    }

    @Test
    void badContentIsKeptFromBoth() {
        LAB.dns().list("pills-example.com", "uribl.example");
        Letter letter = Letter.of("see https://pills-example.com/")
                .send(LAB, Ports.newClientAddress(), MailLab.SENDER, OFFICE, SHOP);

        refused.awaitExactly(letter, OFFICE, SHOP);
    }

    /** The shop's tag must not be a way past the scan. */
    @Test
    void badContentFromAListedClientIsKeptFromTheShopToo() {
        LAB.dns().list("pills-example.com", "uribl.example");
        Letter letter = Letter.of("see https://pills-example.com/")
                .send(LAB, LAB.dns().listedClient("bl.example"), MailLab.SENDER, SHOP);

        refused.awaitExactly(letter, SHOP);
    }

    @Test
    void strangersCannotRelay() {
        RelayDenial.check(LAB, OFFICE);
    }
}
