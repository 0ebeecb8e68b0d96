package org.jamesdnsbl.server.tls;

import com.google.common.primitives.Bytes;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jamesdnsbl.core.settings.Folders;
import org.jamesdnsbl.core.settings.Setting;
import org.jamesdnsbl.core.settings.Settings;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.TextDecoder;
import org.jamesdnsbl.core.support.UserException;

/** A certificate chain and its key, in PEM files. Both may be in one file. */
public record PemFiles(Path certificate, Path key) {
    private static final Pattern BLOCK = Pattern.compile("-----BEGIN ([A-Z ]+)-----(.*?)-----END", Pattern.DOTALL);
    private static final int MAX_FILE_BYTES = 1 << 20;
    private static final int SEQUENCE = 0x30;
    private static final int OCTET_STRING = 0x04;
    private static final byte[] VERSION_0 = {0x02, 0x01, 0x00};

    /** The files that the settings name, if they do. Relative names are in the configuration folder. */
    public static Optional<PemFiles> configured(Settings settings, Folders folders) {
        Optional<Path> certificate = settings.get(Setting.TLS_CERTIFICATE).map(folders.conf()::resolve);
        Optional<Path> key = settings.get(Setting.TLS_KEY).map(folders.conf()::resolve);
        if (key.isPresent() && certificate.isEmpty()) {
            throw new UserException("tls.key is set, but tls.certificate is not; set both or neither");
        }
        return certificate.map(file -> new PemFiles(file, key.orElse(file)));
    }

    /** Ours first. */
    public List<X509Certificate> readChain() {
        List<X509Certificate> chain = new ArrayList<>();
        try {
            for (Matcher block = blocks(certificate); block.find(); ) {
                if (block.group(1).equals("CERTIFICATE")) {
                    chain.add((X509Certificate) CertificateFactory.getInstance("X.509")
                            .generateCertificate(new ByteArrayInputStream(content(block))));
                }
            }
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw new UserException(certificate + ": the certificate is damaged: " + Failures.describe(e), e);
        }
        if (chain.isEmpty()) {
            throw new UserException(certificate + ": found no certificate, expected a PEM file with BEGIN CERTIFICATE");
        }
        return chain;
    }

    /** Reads PKCS #8, and OpenSSL's older RSA and EC forms. */
    public PrivateKey readKey(X509Certificate owner) {
        PublicKey publicKey = owner.getPublicKey();
        for (Matcher block = blocks(key); block.find(); ) {
            if (block.group(1).endsWith("PRIVATE KEY") && !block.group().contains("ENCRYPTED")) {
                try {
                    byte[] pkcs8 =
                            block.group(1).equals("PRIVATE KEY") ? content(block) : asPkcs8(content(block), publicKey);
                    PrivateKey privateKey = KeyFactory.getInstance(publicKey.getAlgorithm())
                            .generatePrivate(new PKCS8EncodedKeySpec(pkcs8));
                    requirePair(privateKey, publicKey);
                    return privateKey;
                } catch (GeneralSecurityException | IllegalArgumentException e) {
                    throw new UserException(key + ": the key is damaged, or is not that of " + certificate, e);
                }
            }
        }
        throw new UserException(key + ": found no usable key, expected a PEM private key without a pass phrase");
    }

    private static void requirePair(PrivateKey privateKey, PublicKey publicKey) throws GeneralSecurityException {
        Signature signature = Signature.getInstance(
                switch (publicKey.getAlgorithm()) {
                    case "RSA" -> "SHA256withRSA";
                    case "EC" -> "SHA256withECDSA";
                    default -> publicKey.getAlgorithm();
                });
        signature.initSign(privateKey);
        byte[] signed = signature.sign();
        signature.initVerify(publicKey);
        if (!signature.verify(signed)) {
            throw new GeneralSecurityException("not a pair");
        }
    }

    /** PKCS #8 is the older form wrapped with the algorithm identifier, with which the public key begins (RFC 5208). */
    private static byte[] asPkcs8(byte[] older, PublicKey publicKey) {
        byte[] info = publicKey.getEncoded();
        int start = 2 + (info[1] < 0 ? info[1] & 0x7F : 0);
        byte[] algorithm = Arrays.copyOfRange(info, start, start + 2 + info[start + 1]);
        return der(SEQUENCE, Bytes.concat(VERSION_0, algorithm, der(OCTET_STRING, older)));
    }

    private static byte[] der(int tag, byte[] content) {
        int length = content.length;
        byte[] head = length < 0x80
                ? new byte[] {(byte) tag, (byte) length}
                : length < 0x100
                        ? new byte[] {(byte) tag, (byte) 0x81, (byte) length}
                        : new byte[] {(byte) tag, (byte) 0x82, (byte) (length >> 8), (byte) length};
        return Bytes.concat(head, content);
    }

    private static byte[] content(Matcher block) {
        return Base64.getMimeDecoder().decode(block.group(2));
    }

    private static Matcher blocks(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return BLOCK.matcher(TextDecoder.decode(in.readNBytes(MAX_FILE_BYTES)));
        } catch (IOException e) {
            throw UserException.cannot("read", file, e);
        }
    }
}
