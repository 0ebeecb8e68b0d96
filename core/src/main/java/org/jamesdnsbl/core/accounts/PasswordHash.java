package org.jamesdnsbl.core.accounts;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;

/** PBKDF2 with HMAC-SHA-512. Each hash carries its own number of rounds, so that a later release can raise it. */
record PasswordHash(int rounds, String salt, String digest) {
    private static final int ROUNDS = 210_000;
    private static final int SALT_BYTES = 16;
    private static final int DIGEST_BITS = 256;
    private static final Pattern FORM =
            Pattern.compile("pbkdf2-sha512\\$([1-9]\\d{0,6})\\$([A-Za-z0-9+/]{22})\\$([A-Za-z0-9+/]{43})");

    /** Matches no password, and takes as long to find that out: the time must not tell which logins exist. */
    static final PasswordHash NOBODY = new PasswordHash(ROUNDS, encode(new byte[SALT_BYTES]), "");

    static PasswordHash of(String password) {
        byte[] salt = new byte[SALT_BYTES];
        new SecureRandom().nextBytes(salt);
        return new PasswordHash(ROUNDS, encode(salt), derive(password, salt, ROUNDS));
    }

    static Optional<PasswordHash> parse(String text) {
        Matcher parts = FORM.matcher(text);
        return parts.matches()
                ? Optional.of(new PasswordHash(Integer.parseInt(parts.group(1)), parts.group(2), parts.group(3)))
                : Optional.empty();
    }

    /** Slow on purpose. */
    boolean matches(String password) {
        String derived = derive(password, Base64.getDecoder().decode(salt), rounds);
        return MessageDigest.isEqual(derived.getBytes(US_ASCII), digest.getBytes(US_ASCII));
    }

    String format() {
        return "pbkdf2-sha512$" + rounds + "$" + salt + "$" + digest;
    }

    private static String derive(String password, byte[] salt, int rounds) {
        try {
            return encode(SecretKeyFactory.getInstance("PBKDF2WithHmacSHA512")
                    .generateSecret(new PBEKeySpec(password.toCharArray(), salt, rounds, DIGEST_BITS))
                    .getEncoded());
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this Java has no PBKDF2", e);
        }
    }

    private static String encode(byte[] bytes) {
        return Base64.getEncoder().withoutPadding().encodeToString(bytes);
    }
}
