package org.jamesdnsbl.core.smtp;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jamesdnsbl.core.support.Failures;

/** Our account at a peer. The file is read for each connection, so a changed password needs no restart. */
public record SmtpLogin(String user, Path passwordFile) {
    private static final int MAX_FILE_BYTES = 4096;

    /** The file's first line. Blocks on the disk. */
    String password() {
        try (InputStream in = Files.newInputStream(passwordFile)) {
            String text = new String(in.readNBytes(MAX_FILE_BYTES), UTF_8);
            String password = text.replace("\uFEFF", "").lines().findFirst().orElse("");
            if (password.isEmpty()) {
                throw new SmtpException(passwordFile + " has no password in its first line");
            }
            return password;
        } catch (IOException e) {
            throw new SmtpException("cannot read " + passwordFile + ": " + Failures.describe(e));
        }
    }
}
