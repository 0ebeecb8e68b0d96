package org.jamesdnsbl.it;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.UUID;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Ports;
import org.jamesdnsbl.harness.Run;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The shared scenarios in James 3.9's mailet container. */
class James39VerdictsIT extends SharedScenarios {
    @AutoClose
    private final MailLab lab = James39.pipeline(James39.installation());

    @Override
    List<MailLab> labs() {
        return List.of(lab);
    }

    /** The readers of these need libraries that the jar holds only under other names, and one only in part. */
    @Test
    void linksInAPdfFileAndInASignedMessageAreFound(@TempDir Path folder) {
        String pdf = """
                %PDF-1.4
                1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj
                2 0 obj <</Type/Pages/Kids[3 0 R]/Count 1>> endobj
                3 0 obj <</Type/Page/Parent 2 0 R/MediaBox[0 0 9 9]/Annots[4 0 R]>> endobj
                4 0 obj <</Type/Annot/Subtype/Link/Rect[0 0 9 9]/A<</S/URI/URI(https://pills-example.com/)>>>> endobj
                trailer <</Root 1 0 R>>
                %%EOF
                """;
        String sign = "cd \"$0\" && openssl req -x509 -nodes -newkey rsa:2048 -subj /CN=ann -keyout key -out cert"
                + " && openssl cms -sign -nodetach -signer cert -inkey key -outform DER -out signed && base64 signed";
        String signed = Run.of(
                        List.of("sh", "-c", sign, folder.toString()),
                        "Content-Type: text/plain\r\n\r\nhttps://pills-example.com/")
                .orFail()
                .out();

        assertRefused("application/pdf", Base64.getMimeEncoder().encodeToString(pdf.getBytes(US_ASCII)));
        assertRefused("application/pkcs7-mime; smime-type=signed-data", signed);
    }

    private void assertRefused(String type, String base64) {
        String tag = UUID.randomUUID().toString();
        String message = "X-Tag: %s\nMIME-Version: 1.0\nContent-Type: %s\nContent-Transfer-Encoding: base64\n\n%s\n"
                .formatted(tag, type, base64.replace("\r", ""));
        Letter letter = new Letter(tag, message.replace("\n", "\r\n").getBytes(US_ASCII));

        letter.send(lab, Ports.newClientAddress(), MailLab.SENDER, "bob@plain.example");

        new JamesRepository(lab, "refused").awaitExactly(letter, "bob@plain.example");
    }

    @Override
    void assertMessage(String client, String sender, String recipient, String body, Verdict expected) {
        Letter letter = Letter.of(body);
        JamesRepository delivered = new JamesRepository(lab, "delivered");
        byPipeline(lab, client, sender, recipient, letter, expected, () -> delivered.awaitExactly(letter, recipient));
    }
}
