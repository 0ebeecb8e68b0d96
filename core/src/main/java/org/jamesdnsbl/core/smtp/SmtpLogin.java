package org.jamesdnsbl.core.smtp;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.TextDecoder;

/** Our account at a peer. The file is read for each connection, so a changed password needs no restart. */
public record SmtpLogin(String user, Path passwordFile) {
    private static final int MAX_FILE_BYTES = 4096;

    /** The file's first line. Blocks on the disk. */
    String password() {
        try (InputStream in = Files.newInputStream(passwordFile)) {
            String text = TextDecoder.decode(in.readNBytes(MAX_FILE_BYTES));
            String password = text.lines().findFirst().orElse("");
            if (password.isEmpty()) {
                throw new SmtpException(passwordFile + " has no password in its first line");
            }
            return password;
        } catch (IOException e) {
            throw new SmtpException("cannot read " + passwordFile + ": " + Failures.describe(e));
        }
    }
}
