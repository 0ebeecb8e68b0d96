package org.jamesdnsbl.core.dkim;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.MessageDigest;
import java.security.Signature;
import java.util.Base64;

/** Signs in the simple form, where a message is its own canonical text, with whatever tags a test wants. */
final class Signer {
    static final String FROM = "From: Ann <ann@example.org>\r\n";

    private final KeyPair keys;

    Signer(int bits) {
        try {
            KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
            generator.initialize(bits);
            keys = generator.generateKeyPair();
        } catch (GeneralSecurityException e) {
            throw new AssertionError(e);
        }
    }

    static String base64(byte[] bytes) {
        return Base64.getEncoder().encodeToString(bytes);
    }

    byte[] publicKey() {
        return keys.getPublic().getEncoded();
    }

    byte[] privateKey() {
        return keys.getPrivate().getEncoded();
    }

    /** The signature's field, for a message whose header is {@link #FROM}. */
    String field(String tags, String canonicalBody) {
        try {
            byte[] hash = MessageDigest.getInstance("SHA-256").digest(canonicalBody.getBytes(ISO_8859_1));
            String field = "DKIM-Signature: " + tags + "; bh=" + base64(hash) + "; b=";
            Signature signature = Signature.getInstance("SHA256withRSA");
            signature.initSign(keys.getPrivate());
            signature.update((FROM + field).getBytes(ISO_8859_1));
            return field + base64(signature.sign()) + "\r\n";
        } catch (GeneralSecurityException e) {
            throw new AssertionError(e);
        }
    }
}
