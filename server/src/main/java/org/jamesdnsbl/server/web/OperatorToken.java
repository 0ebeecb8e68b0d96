package org.jamesdnsbl.server.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import org.jamesdnsbl.core.files.DurableFiles;
import org.jamesdnsbl.core.support.TextDecoder;
import org.jamesdnsbl.core.support.UserException;

/** The token in {@code admin.token}, which opens every route. */
final class OperatorToken {
    private static final int RANDOM_BYTES = 32;
    private static final int MIN_LENGTH = 16;

    private final byte[] token;

    /** Makes the file if it is missing or empty. */
    OperatorToken(Path dataFolder) {
        Path file = dataFolder.resolve("admin.token");
        try {
            DurableFiles.createIfMissing(file);
            if (Files.size(file) == 0) {
                byte[] random = new byte[RANDOM_BYTES];
                new SecureRandom().nextBytes(random);
                Files.writeString(file, HexFormat.of().formatHex(random) + "\n", StandardOpenOption.SYNC);
            }
            token = TextDecoder.decode(Files.readAllBytes(file)).strip().getBytes(UTF_8);
        } catch (IOException e) {
            throw UserException.cannot("make or read", file, e);
        }
        if (token.length < MIN_LENGTH) {
            throw new UserException(file + ": found a token shorter than " + MIN_LENGTH
                    + " characters; delete the file to have a good one made");
        }
    }

    boolean matches(String given) {
        return MessageDigest.isEqual(given.getBytes(UTF_8), token);
    }
}
