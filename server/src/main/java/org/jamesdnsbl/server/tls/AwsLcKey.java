package org.jamesdnsbl.server.tls;

import com.amazon.corretto.crypto.provider.AmazonCorrettoCryptoProvider;
import io.netty.handler.ssl.OpenSslPrivateKeyMethod;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.Provider;
import java.security.Signature;
import java.security.SignatureException;
import java.security.spec.MGF1ParameterSpec;
import java.security.spec.PSSParameterSpec;
import java.util.Map;
import java.util.Optional;
import javax.crypto.Cipher;
import javax.net.ssl.SSLEngine;
import org.jamesdnsbl.core.support.Failures;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An RSA key that AWS-LC uses on BoringSSL's behalf. The signature is the largest part of a session's cost, and with
 * AVX-512 IFMA, which BoringSSL does not use, it takes half the time. This class loads only once BoringSSL has.
 */
final class AwsLcKey implements OpenSslPrivateKeyMethod {
    private static final Logger LOG = LoggerFactory.getLogger(AwsLcKey.class);
    private static final Map<Integer, String> PKCS1 = Map.of(
            SSL_SIGN_RSA_PKCS1_SHA1, "SHA1withRSA",
            SSL_SIGN_RSA_PKCS1_SHA256, "SHA256withRSA",
            SSL_SIGN_RSA_PKCS1_SHA384, "SHA384withRSA",
            SSL_SIGN_RSA_PKCS1_SHA512, "SHA512withRSA");
    private static final Map<Integer, PSSParameterSpec> PSS = Map.of(
            SSL_SIGN_RSA_PSS_RSAE_SHA256, pss(256),
            SSL_SIGN_RSA_PSS_RSAE_SHA384, pss(384),
            SSL_SIGN_RSA_PSS_RSAE_SHA512, pss(512));

    private final Provider provider = AmazonCorrettoCryptoProvider.INSTANCE;
    private final PrivateKey key;

    private AwsLcKey(PrivateKey key) throws GeneralSecurityException {
        // Once, or each signature would begin by preparing the key.
        this.key = (PrivateKey) KeyFactory.getInstance("RSA", provider).translateKey(key);
    }

    /** Empty if it is not RSA, or AWS-LC cannot sign with it here. Blocks on the disk. */
    static Optional<AwsLcKey> of(PrivateKey key) {
        if (!key.getAlgorithm().equals("RSA")) {
            return Optional.empty();
        }
        try {
            Throwable notLoaded = AmazonCorrettoCryptoProvider.INSTANCE.getLoadingError();
            if (notLoaded != null) {
                throw new GeneralSecurityException(notLoaded);
            }
            AwsLcKey usable = new AwsLcKey(key);
            usable.sign(SSL_SIGN_RSA_PSS_RSAE_SHA256, new byte[1]);
            return Optional.of(usable);
        } catch (GeneralSecurityException | RuntimeException | LinkageError e) {
            LOG.warn("AWS-LC cannot be used, so TLS is slower: {}", Failures.describe(e));
            return Optional.empty();
        }
    }

    /** RFC 8446, 4.2.3: the mask uses the same hash, and the salt is as long as it. */
    private static PSSParameterSpec pss(int bits) {
        String hash = "SHA-" + bits;
        return new PSSParameterSpec(
                hash, "MGF1", new MGF1ParameterSpec(hash), bits / 8, PSSParameterSpec.TRAILER_FIELD_BC);
    }

    @Override
    public byte[] sign(SSLEngine engine, int scheme, byte[] input) throws GeneralSecurityException {
        return sign(scheme, input);
    }

    private byte[] sign(int scheme, byte[] input) throws GeneralSecurityException {
        Signature signature;
        if (PSS.containsKey(scheme)) {
            signature = Signature.getInstance("RSASSA-PSS", provider);
            signature.setParameter(PSS.get(scheme));
        } else if (PKCS1.containsKey(scheme)) {
            signature = Signature.getInstance(PKCS1.get(scheme), provider);
        } else {
            throw new SignatureException("signature scheme " + scheme + " is not one of RSA");
        }
        signature.initSign(key);
        signature.update(input);
        return signature.sign();
    }

    /** For RSA key exchange. BoringSSL checks the padding itself, in constant time. */
    @Override
    public byte[] decrypt(SSLEngine engine, byte[] input) throws GeneralSecurityException {
        Cipher cipher = Cipher.getInstance("RSA/ECB/NoPadding", provider);
        cipher.init(Cipher.DECRYPT_MODE, key);
        return cipher.doFinal(input);
    }
}
