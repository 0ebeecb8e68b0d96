package org.jamesdnsbl.core.dkim;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.jamesdnsbl.core.dkim.Signer.base64;

import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.interfaces.EdECPrivateKey;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import org.jamesdnsbl.core.dns.TableDns;
import org.jamesdnsbl.core.support.MessageBytes;
import org.jamesdnsbl.harness.Programs;
import org.jamesdnsbl.harness.Python;
import org.jamesdnsbl.harness.Run;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Generated mail, signed by two other implementations in every canonical form. Each reads and prints base64 lines. */
class OtherSignersTest {
    private static final String DKIMPY = """
            import base64, dkim, sys
            rsa, ed25519, *messages = sys.stdin.read().split()
            rsa = base64.b64encode(base64.b64decode(rsa)[26:]).decode()  # PKCS #1, out of PKCS #8
            keys = {'rsa': f'-----BEGIN RSA PRIVATE KEY-----\\n{rsa}\\n-----END RSA PRIVATE KEY-----\\n', 'ed25519': ed25519}
            for number, message in enumerate(map(base64.b64decode, messages)):
                fields = b''.join(
                    dkim.sign(message, kind.encode(), b'example.org', key.encode(), canonicalize=(head, body),
                              signature_algorithm=kind.encode() + b'-sha256', length=number % 3 == 0,
                              include_headers=[b'From', b'subject', b'x-twice', b'x-twice', b'x-twice', b'from'])
                    for kind, key in keys.items() for head in (b'simple', b'relaxed') for body in (b'simple', b'relaxed'))
                print(base64.b64encode(fields + message).decode())
            """;

    private static final String MAIL_DKIM = """
            use MIME::Base64; use Mail::DKIM::Signer; use Mail::DKIM::TextWrap; use Mail::DKIM::PrivateKey;
            my ($rsa, @messages) = split ' ', do { local $/; <STDIN> };
            my $key = Mail::DKIM::PrivateKey->load(Data => encode_base64(substr(decode_base64($rsa), 26), ''));
            for my $message (map { decode_base64($_) } @messages) {
                my $fields = '';
                for my $form (qw(simple/simple simple/relaxed relaxed/simple relaxed/relaxed)) {
                    my $signer = Mail::DKIM::Signer->new(
                        Algorithm => 'rsa-sha256', Method => $form, Domain => 'example.org', Selector => 'rsa', Key => $key);
                    $signer->PRINT($message);
                    $signer->CLOSE;
                    $fields .= $signer->signature->as_string . "\\r\\n";
                }
                print encode_base64($fields . $message, ''), "\\n";
            }
            """;

    private static final Signer RSA = new Signer(1024);

    private final Random random = new Random(8463);
    private final TableDns dns = new TableDns().txt("rsa._domainkey.example.org", "p=" + base64(RSA.publicKey()));

    @AutoClose
    private final Dkim dkim = new Dkim(dns, Clock.systemUTC());

    private String text(int maxPieces, String... pieces) {
        StringBuilder text = new StringBuilder();
        random.ints(random.nextInt(maxPieces), 0, pieces.length).forEach(n -> text.append(pieces[n]));
        return text.toString();
    }

    private String value() {
        return text(8, "word", " ", "\t", "  ", "\r\n b=x", "\r\n\tfold", "\u00c3\u00bc", ":", ";");
    }

    private String messages() {
        List<String> messages = new ArrayList<>();
        for (int i = 0; i < 30; i++) {
            String body = text(i + 1, "word", " ", "\t", "  ", "\r\n", "\r\n", "\r\n\r\n", ".", "\u00e9\u00ff");
            String message = "X-Twice:" + value() + "\r\nfROM: ann@example.org" + text(3, " ", "\t") + "\r\nSubject:"
                    + value() + "\r\nx-twice:" + value() + "\r\n\r\n" + (body.isEmpty() ? "" : body + "\r\n");
            messages.add(base64(message.getBytes(ISO_8859_1)));
        }
        return String.join("\n", messages);
    }

    private List<String> results(String message) {
        return dkim.verify(MessageBytes.of(message.getBytes(ISO_8859_1)), null).join().signatures().stream()
                .map(verdict -> verdict.result().word())
                .toList();
    }

    private void allPassUntilChanged(List<String> signed, int signatures) {
        assertThat(signed).hasSize(30);
        for (String encoded : signed) {
            String message = new String(Base64.getDecoder().decode(encoded), ISO_8859_1);
            assertThat(results(message)).as(message).hasSize(signatures).containsOnly("pass");
            assertThat(results(message.replace("Subject:", "Subject:!"))).containsOnly("fail");
            assertThat(results(message + "!\r\n")).doesNotContain("pass");
        }
    }

    @Test
    void dkimpy() throws Exception {
        KeyPair ed25519 = KeyPairGenerator.getInstance("Ed25519").generateKeyPair();
        byte[] wrapped = ed25519.getPublic().getEncoded();
        dns.txt("ed25519._domainkey.example.org", "k=ed25519; p=" + base64(Arrays.copyOfRange(wrapped, 12, 44)));
        String seed = base64(((EdECPrivateKey) ed25519.getPrivate()).getBytes().orElseThrow());

        allPassUntilChanged(Python.run(DKIMPY, base64(RSA.privateKey()) + "\n" + seed + "\n" + messages()), 8);
    }

    @Test
    void mailDkim() {
        List<String> perl = List.of(Programs.find("perl", "libmail-dkim-perl"), "-e", MAIL_DKIM);

        allPassUntilChanged(
                Run.of(perl, base64(RSA.privateKey()) + "\n" + messages())
                        .orFail()
                        .lines(),
                4);
    }
}
