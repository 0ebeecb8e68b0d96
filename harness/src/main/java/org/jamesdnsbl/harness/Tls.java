package org.jamesdnsbl.harness;

import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;

/** STARTTLS as mail servers do it: a self-signed certificate on one side, and no verification on the other. */
final class Tls {
    private static final String PASSWORD = "harness";
    private static @Nullable SSLContext server;

    private Tls() {}

    static SSLSocket upgrade(Socket plain, boolean asClient) throws IOException {
        try {
            SSLContext context = asClient ? context(new KeyManager[0]) : serverContext();
            SSLSocket secure = (SSLSocket) context.getSocketFactory().createSocket(plain, null, plain.getPort(), true);
            secure.setUseClientMode(asClient);
            secure.startHandshake();
            return secure;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this JDK cannot set up TLS", e);
        }
    }

    private static synchronized SSLContext serverContext() throws IOException, GeneralSecurityException {
        if (server == null) {
            try (Scratch scratch = new Scratch("tls")) {
                Path store = scratch.resolve("keys.p12");
                Run.of(
                                Programs.jdk("keytool"),
                                "-genkeypair",
                                "-keyalg",
                                "EC",
                                "-dname",
                                "CN=primary.example",
                                "-storepass",
                                PASSWORD,
                                "-keystore",
                                store.toString())
                        .orFail();
                KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
                keys.init(KeyStore.getInstance(store.toFile(), PASSWORD.toCharArray()), PASSWORD.toCharArray());
                server = context(keys.getKeyManagers());
            }
        }
        return server;
    }

    private static SSLContext context(KeyManager[] keys) throws GeneralSecurityException {
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(keys, new TrustManager[] {new AnyCertificate()}, null);
        return context;
    }

    private static final class AnyCertificate implements X509TrustManager {
        @Override
        public void checkClientTrusted(X509Certificate[] chain, String authType) {}

        @Override
        public void checkServerTrusted(X509Certificate[] chain, String authType) {}

        @Override
        public X509Certificate[] getAcceptedIssuers() {
            return new X509Certificate[0];
        }
    }
}
