package org.jamesdnsbl.core.srs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.store.TestClock;
import org.jamesdnsbl.harness.PostSrsd;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SrsTest {
    private static final String DOMAIN = "srs.example.net";
    private static final Address ANN = Address.of("Ann@example.org");

    private final TestClock clock = new TestClock();

    @TempDir
    private Path data;

    private Srs open() {
        return Srs.open(data, clock);
    }

    private Optional<String> original(String recipient) {
        return open().original(Address.of(recipient)).map(Address::text);
    }

    @Test
    void postsrsdReadsOurAddressesAndWeReadItsOwn() {
        Srs srs = Srs.open(data, Clock.systemUTC());
        try (PostSrsd postsrsd = PostSrsd.start(data.resolve(Srs.SECRET_FILE), DOMAIN)) {
            for (String sender : List.of("Ann@example.org", "a=b+c@mail.example.org", "o'neil@xn--bcher-kva.example")) {
                assertThat(postsrsd.reverse(
                                srs.rewrite(Address.of(sender), DOMAIN).text()))
                        .contains(sender);
                assertThat(srs.original(Address.of(postsrsd.forward(sender).orElseThrow())))
                        .map(Address::text)
                        .contains(sender);
            }
            String forwarded = "SRS0=abcd=AB=example.org=ann@other.example";
            assertThat(postsrsd.reverse(
                            srs.rewrite(Address.of(forwarded), DOMAIN).text()))
                    .contains(forwarded);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"Ann@example.org", "\"two words\"@example.org", "\"a\\\"@b\"@example.org", "jörg@example.org"})
    void aSenderIsFoundAgainAfterARestart(String sender) {
        assertThat(original(open().rewrite(Address.of(sender), DOMAIN).text())).contains(sender);
    }

    @Test
    void caseDoesNotMatterButEveryOtherChangeDoes() {
        String rewritten = open().rewrite(ANN, DOMAIN).text();

        assertThat(rewritten).matches("SRS0=.{4}=LB=example\\.org=Ann@srs\\.example\\.net");
        assertThat(original(rewritten.toLowerCase(Locale.ROOT))).contains("ann@example.org");
        assertThat(original(rewritten.toUpperCase(Locale.ROOT))).contains("ANN@EXAMPLE.ORG");
        for (int i = 0; i < rewritten.indexOf('@'); i++) {
            assertThat(original(rewritten.substring(0, i) + "_" + rewritten.substring(i + 1)))
                    .isEmpty();
        }
    }

    @Test
    void anAddressHoldsFor21Days() {
        String rewritten = open().rewrite(ANN, DOMAIN).text();

        clock.advance(Duration.ofDays(21));
        assertThat(original(rewritten)).isPresent();
        clock.advance(Duration.ofDays(1));
        assertThat(original(rewritten)).isEmpty();
    }

    @Test
    void theNullSenderAndOurOwnDomainStay() {
        for (Address sender : List.of(Address.NULL, Address.of("root"), Address.of("bob@" + DOMAIN))) {
            assertThat(open().rewrite(sender, DOMAIN)).isSameAs(sender);
        }
    }

    @Test
    void aNewFirstSecretSignsWhileTheOldIsStillBelieved() throws IOException {
        Path file = data.resolve(Srs.SECRET_FILE);
        String old = open().rewrite(ANN, DOMAIN).text();
        assertThat(Files.getPosixFilePermissions(file)).isEqualTo(PosixFilePermissions.fromString("rw-------"));

        Files.writeString(file, "\ufeffa new secret \r\n\r\n" + Files.readString(file));
        String renewed = open().rewrite(ANN, DOMAIN).text();
        assertThat(renewed).isNotEqualTo(old);
        assertThat(original(old)).isPresent();
        Files.writeString(file, "a new secret");
        assertThat(original(old)).isEmpty();
        assertThat(original(renewed)).isPresent();
    }

    @Test
    void aFileThatIsOfNoUseIsKeptAndRefusesNoBounceForGood() throws IOException {
        Address rewritten = open().rewrite(ANN, DOMAIN);
        for (byte[] content : List.of(new byte[0], "secret\r\n".getBytes(StandardCharsets.UTF_16))) {
            Path file = Files.write(data.resolve(Srs.SECRET_FILE), content);
            Srs srs = open();

            assertThat(srs.fault()).isEmpty();
            assertThat(srs.rewrite(ANN, DOMAIN)).isSameAs(ANN);
            assertThat(srs.fault().orElseThrow()).startsWith(file + ": ");
            assertThatThrownBy(() -> srs.original(rewritten)).hasMessageStartingWith(file + ": ");
            assertThat(file).hasBinaryContent(content);
        }
    }
}
