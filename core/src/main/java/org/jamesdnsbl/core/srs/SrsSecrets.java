package org.jamesdnsbl.core.srs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.List;
import org.jamesdnsbl.core.files.DurableFiles;
import org.jamesdnsbl.core.support.UserException;

/** {@code srs.secret}, in postsrsd's form: one secret a line. The first signs, and all are believed. */
final class SrsSecrets {
    private static final int MAX_BYTES = 4096;
    private static final int NEW_SECRET_BYTES = 24;
    private static final String UTF8_MARK = "\u00ef\u00bb\u00bf";

    private SrsSecrets() {}

    /** @throws UserException if the file is missing and cannot be made */
    static void createIfMissing(Path file) {
        if (Files.notExists(file)) {
            byte[] secret = new byte[NEW_SECRET_BYTES];
            new SecureRandom().nextBytes(secret);
            try {
                DurableFiles.replace(
                        file,
                        out -> out.write((Base64.getEncoder().encodeToString(secret) + "\n").getBytes(ISO_8859_1)));
            } catch (IOException e) {
                throw UserException.cannot("create", file, e);
            }
        }
    }

    /** @throws UserException if the file cannot be read, or holds no secret */
    static List<byte[]> read(Path file) {
        String text;
        try (InputStream in = Files.newInputStream(file)) {
            text = new String(in.readNBytes(MAX_BYTES + 1), ISO_8859_1);
        } catch (IOException e) {
            throw UserException.cannot("read", file, e);
        }
        // In UTF-16 a line end would leave a secret of one zero byte, which anyone could guess.
        if (text.length() > MAX_BYTES || text.indexOf(0) >= 0) {
            throw new UserException(file + ": expected up to " + MAX_BYTES + " bytes of ASCII text, one secret a line");
        }
        List<byte[]> secrets = (text.startsWith(UTF8_MARK) ? text.substring(UTF8_MARK.length()) : text)
                .lines()
                .filter(line -> !line.isBlank())
                .map(line -> line.stripTrailing().getBytes(ISO_8859_1))
                .toList();
        if (secrets.isEmpty()) {
            throw new UserException(file + ": found no secret; remove the file to have a new one made");
        }
        return secrets;
    }
}
