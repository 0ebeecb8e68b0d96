package org.jamesdnsbl.core.dkim;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.jamesdnsbl.core.dkim.Signer.FROM;
import static org.jamesdnsbl.core.dkim.Signer.base64;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyFactory;
import java.security.spec.RSAPublicKeySpec;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.jamesdnsbl.core.dns.TableDns;
import org.jamesdnsbl.core.store.TestClock;
import org.jamesdnsbl.core.support.MessageBytes;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DkimTest {
    private static final Signer SIGNER = new Signer(1024);
    private static final String KEY_NAME = "mail._domainkey.example.org";
    private static final String KEY = "p=" + base64(SIGNER.publicKey());
    private static final String TAGS = "v=1; a=rsa-sha256; d=example.org; s=mail; h=from";
    private static final String BODY = "hello\r\n";
    private static final String SIGNED = SIGNER.field(TAGS, BODY) + FROM + "\r\n" + BODY;

    private final TableDns dns = new TableDns().txt(KEY_NAME, KEY).fail("lame._domainkey.example.org");

    @AutoClose
    private final Dkim dkim = new Dkim(dns, new TestClock());

    private DkimReport verify(String message) {
        return dkim.verify(MessageBytes.of(message.getBytes(ISO_8859_1)), null).join();
    }

    private String outcome(String message) {
        DkimVerdict verdict = verify(message).signatures().get(0);
        return (verdict.result().word() + " " + verdict.detail()).strip();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            v=1          | v=1; z=b=x; q=dns/txt; c=simple   | pass
            d=example    | d=EXAMPLE                         | pass
            v=1          | v=1; i=ann@sub.example.org        | pass
            v=1          | v=1; l=7; t=1900000000            | pass
            v=1          | v=1; x=99999999999999999999999    | pass
            v=1          | v=1; l=5                          | policy part of the body is not signed
            v=1          | v=1; l=8                          | fail the body was changed
            v=1          | v=1; x=1799999999                 | fail the signature has expired
            s=mail       | s=lame                            | temperror DNS could not tell the key
            s=mail       | s=none                            | permerror there is no key
            v=1          | v=2                               | permerror unknown version
            v=1          | v=1; v=1                          | permerror malformed signature
            v=1          | v=1; l=-1                         | permerror malformed tag l
            v=1          | v=1; c=simple/                    | permerror unknown canonical form
            v=1          | v=1; i=@badexample.org            | permerror the identity lies outside the domain
            sha256       | sha1                              | permerror weak or unknown algorithm
            rsa          | ed25519                           | permerror the key is for another algorithm
            h=from       | h=to                              | permerror From is not signed
            s=mail       | n=mail                            | permerror tag s is missing
            d=example    | d=ex ample                        | permerror malformed domain or selector
            """)
    void judgesTheTags(String usual, String changed, String expected) {
        assertThat(outcome(SIGNER.field(TAGS.replace(usual, changed), BODY) + FROM + "\r\n" + BODY))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            v=DKIM1; k=rsa; h=sha1 : sha256; s=email; t=y:s; n=note; KEY;  | pass
            v=DKIM1; p=                                                    | permerror the key is revoked
            v=DKIM2; KEY                                                   | permerror unknown kind of key
            h=sha1; KEY                                                    | permerror the key is for another use
            s=tlsrpt; KEY                                                  | permerror the key is for another use
            k=ed25519; KEY                                                 | permerror malformed key
            p=AAAA                                                         | permerror malformed key
            p=!                                                            | permerror malformed tag p
            v=spf1 -all                                                    | permerror unknown kind of key
            """)
    void judgesTheKey(String record, String expected) {
        dns.txt(KEY_NAME, record.replace("KEY", KEY));

        assertThat(outcome(SIGNED)).isEqualTo(expected);
    }

    @Test
    void aBareRsaKeyServesAsDoesOneAmongOtherRecords() {
        byte[] wrapped = SIGNER.publicKey();
        dns.txt(KEY_NAME, "v=spf1 -all", "p=" + base64(Arrays.copyOfRange(wrapped, 22, wrapped.length)));

        assertThat(outcome(SIGNED)).isEqualTo("pass");
    }

    @ParameterizedTest
    @CsvSource({"1023, permerror the key is too small", "8192, fail the header", "8193, permerror the key is too large"
    })
    void keysHaveALeastAndAGreatestSize(int bits, String expected) throws Exception {
        RSAPublicKeySpec key = new RSAPublicKeySpec(BigInteger.ONE.setBit(bits - 1), BigInteger.valueOf(65_537));
        dns.txt(
                KEY_NAME,
                "p=" + base64(KeyFactory.getInstance("RSA").generatePublic(key).getEncoded()));

        assertThat(outcome(SIGNED)).startsWith(expected);
    }

    @Test
    void aKeyMayForbidSubdomains() {
        dns.txt(KEY_NAME, "t=s; " + KEY);

        assertThat(outcome(SIGNER.field(TAGS + "; i=@sub.example.org", BODY) + FROM + "\r\n" + BODY))
                .isEqualTo("permerror the key is not for subdomains");
    }

    @Test
    void aChangedMessageProvesNothing() {
        assertThat(outcome(SIGNED + "pay here\r\n")).isEqualTo("fail the body was changed");
        assertThat(outcome("From: ceo@example.org\r\n" + SIGNED)).isEqualTo("policy a From field is not signed");
        assertThat(dns.asked()).isEmpty();
        assertThat(outcome(SIGNED.replace("Ann <", "Eve <"))).startsWith("fail the header was changed");
    }

    @Test
    void loneCarriageReturnsAndUnfinishedLinesAreCanonicalHoweverTheBodyIsCut() throws IOException {
        Random random = new Random(6376);
        for (int i = 0; i < 3000; i++) {
            StringBuilder text = new StringBuilder();
            random.ints(random.nextInt(12), 0, 6)
                    .forEach(n -> text.append(new String[] {"x", " ", "\t", "\r", "\r\n", "\r\n"}[n]));
            boolean relaxed = random.nextBoolean();
            String lines =
                    relaxed ? (text + "\r\n").replaceAll("[ \t]+", " ").replace(" \r\n", "\r\n") : text.toString();
            String trimmed = lines.replaceFirst("(\r\n)*\\z", "");
            String canonical = relaxed && trimmed.isEmpty() ? "" : trimmed + "\r\n";

            BodyHash hash = new BodyHash(relaxed);
            byte[] bytes = text.toString().getBytes(ISO_8859_1);
            for (int at = 0, end; at < bytes.length; at = end) {
                end = Math.min(bytes.length, at + random.nextInt(5));
                hash.add(bytes, at, end);
            }
            hash.finish();

            assertThat(hash.is(BodyHash.sha256().digest(canonical.getBytes(ISO_8859_1))))
                    .as("%s, relaxed: %s", Arrays.toString(bytes), relaxed)
                    .isTrue();
        }
    }

    @Test
    void tenSignaturesCountAndAFileIsReadOnceOffTheCallersThread(@TempDir Path folder) throws IOException {
        String body = "a line of a large message\r\n".repeat(80_000);
        Path file = Files.writeString(
                folder.resolve("mail"), SIGNER.field(TAGS, body).repeat(12) + FROM + "\r\n" + body);
        CompletableFuture<Thread> reader = new CompletableFuture<>();
        MessageBytes message = new MessageBytes() {
            @Override
            public InputStream open() throws IOException {
                assertThat(reader.complete(Thread.currentThread())).isTrue();
                return Files.newInputStream(file);
            }

            @Override
            public long size() {
                return file.toFile().length();
            }
        };

        assertThat(dkim.verify(message, null).join().signatures())
                .hasSize(10)
                .allMatch(verdict -> verdict.result() == DkimVerdict.Result.PASS);
        assertThat(reader.join()).isNotSameAs(Thread.currentThread());
    }

    @Test
    void paddingCannotHideTheAuthor() {
        DkimReport report = verify(("X-Pad: " + "x".repeat(900) + "\r\n").repeat(2000) + SIGNED);

        assertThat(report.fromFields()).containsExactly(" Ann <ann@example.org>");
        assertThat(report.signatures()).containsExactly(DkimVerdict.unreadable("the header is too large"));
    }

    @Test
    void aDamagedSignatureOrKeyIsAResult() {
        Random random = new Random(8301);
        for (int i = 0; i < 3000; i++) {
            StringBuilder message = new StringBuilder(SIGNED);
            StringBuilder key = new StringBuilder("v=DKIM1; k=rsa; t=s; " + KEY);
            StringBuilder target = random.nextInt(3) == 0 ? key : message;
            int at = random.nextInt(random.nextBoolean() ? 80 : target.length());
            String piece = String.valueOf(";=: \t\r\n\0@./A9\u00ff".charAt(random.nextInt(14)));
            target.replace(at, at + random.nextInt(3), piece.repeat(1 + random.nextInt(2)));
            dns.txt(KEY_NAME, key.toString());

            assertThat(verify(message.toString()).signatures())
                    .allSatisfy(verdict -> assertThat(verdict.detail() + verdict.domain() + verdict.selector())
                            .matches("[\\w ,.-]*"));
        }
    }
}
