package org.jamesdnsbl.core.dkim;

import com.google.common.primitives.Bytes;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PublicKey;
import java.security.Signature;
import java.security.interfaces.RSAPublicKey;
import java.security.spec.InvalidKeySpecException;
import java.security.spec.X509EncodedKeySpec;
import java.util.HexFormat;
import java.util.List;

/** One key record that can be used (RFC 6376, 3.6.1). */
final class DkimKey {
    // RFC 8301. The upper limits bound what a stranger's key costs us.
    private static final int MIN_RSA_BITS = 1024;
    private static final int MAX_RSA_BITS = 8192;
    private static final int MAX_EXPONENT_BITS = 64;
    private static final int MAX_RECORD = 4096;
    private static final int ED25519_BYTES = 32;

    // In DER: the JDK reads a key only inside a SubjectPublicKeyInfo, and a hash only inside a DigestInfo.
    private static final byte[] ED25519_INFO = HexFormat.of().parseHex("302a300506032b6570032100");
    private static final byte[] RSA_ALGORITHM = HexFormat.of().parseHex("300d06092a864886f70d0101010500");
    private static final byte[] SHA256_INFO = HexFormat.of().parseHex("3031300d060960864801650304020105000420");

    private final PublicKey key;
    private final boolean ed25519;
    private final boolean forbidsSubdomains;

    DkimKey(String record) throws UnusableException {
        if (record.length() > MAX_RECORD) {
            throw new UnusableException("the key is too long");
        }
        TagList tags = TagList.parse(record, "key");
        String type = tags.get("k", "rsa");
        List<String> services = tags.list("s", "*");
        ed25519 = type.equalsIgnoreCase("ed25519");
        if (!tags.get("v", "DKIM1").equals("DKIM1") || !(ed25519 || type.equalsIgnoreCase("rsa"))) {
            throw new UnusableException("unknown kind of key");
        } else if (!tags.list("h", "sha256").contains("sha256")
                || !(services.contains("*") || services.contains("email"))) {
            throw new UnusableException("the key is for another use");
        }
        byte[] bytes = tags.base64("p");
        if (bytes.length == 0) {
            throw new UnusableException("the key is revoked");
        }
        try {
            key = ed25519 ? ed25519(bytes) : rsa(bytes);
        } catch (GeneralSecurityException | RuntimeException e) {
            throw new UnusableException("malformed key");
        }
        forbidsSubdomains = tags.list("t", "").contains("s");
    }

    private static PublicKey ed25519(byte[] bytes) throws GeneralSecurityException {
        return KeyFactory.getInstance("Ed25519")
                .generatePublic(new X509EncodedKeySpec(
                        bytes.length == ED25519_BYTES ? Bytes.concat(ED25519_INFO, bytes) : bytes));
    }

    private static PublicKey rsa(byte[] bytes) throws GeneralSecurityException, UnusableException {
        KeyFactory factory = KeyFactory.getInstance("RSA");
        RSAPublicKey key;
        try {
            key = (RSAPublicKey) factory.generatePublic(new X509EncodedKeySpec(bytes));
        } catch (InvalidKeySpecException e) {
            // The RFC's text names a bare PKCS #1 key, and its example has the other form. Both are published.
            byte[] bitString = der(0x03, Bytes.concat(new byte[1], bytes));
            key = (RSAPublicKey)
                    factory.generatePublic(new X509EncodedKeySpec(der(0x30, Bytes.concat(RSA_ALGORITHM, bitString))));
        }
        int bits = key.getModulus().bitLength();
        BigInteger exponent = key.getPublicExponent();
        if (bits < MIN_RSA_BITS || bits > MAX_RSA_BITS || exponent.bitLength() > MAX_EXPONENT_BITS) {
            throw new UnusableException("the key is too " + (bits < MIN_RSA_BITS ? "small" : "large"));
        }
        return key;
    }

    private static byte[] der(int type, byte[] content) {
        int length = content.length;
        byte[] head = length > 0xFF
                ? new byte[] {(byte) type, (byte) 0x82, (byte) (length >> Byte.SIZE), (byte) length}
                : length > 0x7F
                        ? new byte[] {(byte) type, (byte) 0x81, (byte) length}
                        : new byte[] {(byte) type, (byte) length};
        return Bytes.concat(head, content);
    }

    /** @throws UnusableException if this key may not make such a signature */
    boolean verifies(DkimSignature signature, byte[] headerHash) throws UnusableException {
        if (signature.isEd25519() != ed25519) {
            throw new UnusableException("the key is for another algorithm");
        } else if (forbidsSubdomains && signature.isForSubdomain()) {
            throw new UnusableException("the key is not for subdomains");
        }
        try {
            Signature verifier = Signature.getInstance(ed25519 ? "Ed25519" : "NONEwithRSA");
            verifier.initVerify(key);
            verifier.update(ed25519 ? headerHash : Bytes.concat(SHA256_INFO, headerHash));
            return verifier.verify(signature.value());
        } catch (GeneralSecurityException | RuntimeException e) {
            return false;
        }
    }
}
