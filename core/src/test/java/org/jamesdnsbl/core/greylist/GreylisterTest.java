package org.jamesdnsbl.core.greylist;

import static com.google.common.net.InetAddresses.forString;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.jamesdnsbl.core.greylist.GreylistVerdict.Status.CLEARED;
import static org.jamesdnsbl.core.greylist.GreylistVerdict.Status.EARLY;
import static org.jamesdnsbl.core.greylist.GreylistVerdict.Status.NEW;
import static org.jamesdnsbl.core.greylist.GreylistVerdict.Status.RETURNED;
import static org.jamesdnsbl.core.greylist.GreylistVerdict.Status.UNAVAILABLE;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.customer.Customer;
import org.jamesdnsbl.core.greylist.GreylistVerdict.Status;
import org.jamesdnsbl.core.settings.Folders;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.sqlite.Sqlite;
import org.jamesdnsbl.core.state.State;
import org.jamesdnsbl.core.store.Backings;
import org.jamesdnsbl.core.store.TestClock;
import org.jamesdnsbl.harness.RedisServer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GreylisterTest {
    private static final Duration DELAY = Duration.ofMinutes(5);
    private static final String CLIENT = "192.0.2.1";
    private static final String ANN = "ann@example.org";

    private final TestClock clock = new TestClock();
    private final List<State> opened = new ArrayList<>();

    @TempDir
    private Path data;

    private State open(Path folder, Settings settings) {
        opened.add(State.open(new Folders(folder, folder), settings, clock));
        return opened.get(opened.size() - 1);
    }

    private State open() {
        return open(data, Settings.defaults());
    }

    @AfterEach
    void close() {
        opened.forEach(State::close);
    }

    private static GreylistVerdict check(State node, String customer, String client, String proven, String sender) {
        return node.greylist()
                .check(
                        new Customer(customer),
                        forString(client),
                        proven,
                        Address.of(sender),
                        Address.of("bob@one.example"),
                        DELAY)
                .join();
    }

    private static Status tryFrom(State node, String client, String sender) {
        return check(node, "one", client, null, sender).status();
    }

    @Test
    void oneReturnClearsTheNetworkForThatCustomer() {
        State node = open();
        assertThat(tryFrom(node, CLIENT, "prvs=1234abcd=" + ANN)).isEqualTo(NEW);
        assertThat(tryFrom(node, "2001:db8::1", ANN)).isEqualTo(NEW);
        clock.advance(DELAY.minusMillis(1500));
        assertThat(check(node, "one", CLIENT, null, ANN).detail()).isEqualTo("greylisted, try again in 2 s");
        clock.advance(Duration.ofMillis(1500));

        assertThat(tryFrom(node, CLIENT, "eve@example.org")).isEqualTo(NEW);
        assertThat(tryFrom(node, "192.0.2.200", "ANN@example.org")).isEqualTo(RETURNED);
        assertThat(tryFrom(node, CLIENT, "joe@example.net")).isEqualTo(CLEARED);
        assertThat(tryFrom(node, "192.0.3.1", ANN)).isEqualTo(NEW);
        assertThat(check(node, "two", CLIENT, null, ANN).status()).isEqualTo(NEW);
        assertThat(tryFrom(node, "2001:db8:0:1::1", ANN)).isEqualTo(NEW);
        assertThat(tryFrom(node, "2001:db8::ffff:2", ANN)).isEqualTo(RETURNED);
    }

    @Test
    void aProvenDomainStandsForTheNetwork() {
        State node = open();
        check(node, "one", CLIENT, "example.org", ANN);
        clock.advance(DELAY);

        assertThat(check(node, "one", "198.51.100.1", "example.org", ANN).status())
                .isEqualTo(RETURNED);
        assertThat(tryFrom(node, "198.51.100.1", ANN)).isEqualTo(NEW);
    }

    @Test
    void aSenderHasTwoDaysToReturnAndStaysClearedFor35AfterItsLastMail() {
        State node = open();
        tryFrom(node, CLIENT, ANN);
        clock.advance(Duration.ofDays(2));
        assertThat(tryFrom(node, CLIENT, ANN)).isEqualTo(NEW);
        clock.advance(Duration.ofDays(2).minusSeconds(1));
        assertThat(tryFrom(node, CLIENT, ANN)).isEqualTo(RETURNED);
        for (int month = 0; month < 2; month++) {
            clock.advance(Duration.ofDays(35).minusSeconds(1));
            assertThat(tryFrom(node, CLIENT, ANN)).isEqualTo(CLEARED);
        }
        clock.advance(Duration.ofDays(35));
        assertThat(tryFrom(node, CLIENT, ANN)).isEqualTo(NEW);
    }

    @Test
    void aClockThatIsSetBackDoesNotLengthenTheWait() {
        State node = open();
        tryFrom(node, CLIENT, ANN);
        clock.advance(Duration.ofDays(-1));
        assertThat(tryFrom(node, CLIENT, ANN)).isEqualTo(EARLY);
        clock.advance(DELAY);
        assertThat(tryFrom(node, CLIENT, ANN)).isEqualTo(RETURNED);
    }

    @Test
    void manyPairsPushOutNoneThatMayStillReturnAndLockNobodyOut() {
        State node = open();
        for (int n = 0; n < 100; n++) {
            tryFrom(node, CLIENT, n + ANN);
            tryFrom(node, "198.51.100.1", n + ANN);
        }
        clock.advance(DELAY);
        assertThat(tryFrom(node, CLIENT, 99 + ANN)).isEqualTo(NEW);
        assertThat(tryFrom(node, CLIENT, 0 + ANN)).isEqualTo(RETURNED);

        clock.advance(Duration.ofHours(1));
        tryFrom(node, "198.51.100.2", ANN);
        clock.advance(DELAY);
        assertThat(tryFrom(node, "198.51.100.2", ANN)).isEqualTo(RETURNED);
    }

    private Path copyFixture() throws IOException {
        try (InputStream fixture = getClass().getResourceAsStream("/formats/greylist-1.db")) {
            Files.copy(fixture, data.resolve("greylist.db"));
        }
        return data.resolve("greylist.db");
    }

    private void knowsTheFixture(State node) {
        assertThat(tryFrom(node, CLIENT, "eve@example.net")).isEqualTo(CLEARED);
        assertThat(check(node, "one", CLIENT, "example.org", ANN).status()).isEqualTo(EARLY);
    }

    @Test
    void opensFormat1AndReadingWritesNothing() throws IOException {
        byte[] before = Files.readAllBytes(copyFixture());
        try (State node = State.readOnly(new Folders(data, data), Settings.defaults(), clock)) {
            knowsTheFixture(node);
            assertThat(tryFrom(node, "198.51.100.1", ANN)).isEqualTo(NEW);
        }
        assertThat(data.toFile().list()).containsExactly("greylist.db");
        assertThat(data.resolve("greylist.db")).hasBinaryContent(before);

        knowsTheFixture(open());
    }

    @Test
    void aNewerFormatStopsStartUp() throws Exception {
        try (Connection db = DriverManager.getConnection("jdbc:sqlite:" + copyFixture())) {
            Sqlite.execute(db, "PRAGMA user_version = 99");
        }
        assertThatThrownBy(this::open).hasMessageContaining("greylist.db: found format version 99");
    }

    @Test
    void aStoreThatFailsDefersNobodyAndIsReported() throws IOException {
        Files.createDirectory(data.resolve("greylist.db"));
        State node = open();

        assertThat(check(node, "one", CLIENT, null, ANN)).matches(verdict -> !verdict.defers());
        assertThat(tryFrom(node, CLIENT, ANN)).isEqualTo(UNAVAILABLE);
        assertThat(node.faults()).singleElement().asString().contains("greylist.db");
    }

    @Test
    void twoNodesShareWhatTheyKnewBeforeAndWhatTheyLearnWhileRedisIsAway(@TempDir Path other) throws IOException {
        copyFixture();
        try (RedisServer redis = RedisServer.start()) {
            State first = open(data, Backings.withRedis(redis.url()));
            State second = open(other, Backings.withRedis(redis.url()));
            await().until(() -> redis.cli("HLEN", "dnsbl:greylist:origins").equals("2"));
            assertThat(redis.cli("HVALS", "dnsbl:greylist:origins").lines())
                    .containsExactlyInAnyOrder("1803024000000", "1800172800000 be50a99d 1800000000000");
            knowsTheFixture(second);

            assertThat(tryFrom(first, "198.51.100.1", ANN)).isEqualTo(NEW);
            clock.advance(DELAY);
            assertThat(tryFrom(second, "198.51.100.1", ANN)).isEqualTo(RETURNED);

            redis.stop();
            assertThat(tryFrom(second, "198.51.100.1", ANN)).isEqualTo(CLEARED);
            assertThat(tryFrom(second, "203.0.113.1", ANN)).isEqualTo(NEW);
            redis.resume();
            await().until(() -> redis.cli("HLEN", "dnsbl:greylist:origins").equals("4")
                    && first.isRedisReachable().orElseThrow());
            clock.advance(DELAY);
            assertThat(tryFrom(first, "203.0.113.1", ANN)).isEqualTo(RETURNED);
        }
    }
}
