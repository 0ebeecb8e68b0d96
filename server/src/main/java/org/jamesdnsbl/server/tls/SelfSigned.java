package org.jamesdnsbl.server.tls;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Base64;
import org.jamesdnsbl.core.files.DurableFiles;
import org.jamesdnsbl.core.support.Failures;
import org.jamesdnsbl.core.support.UserException;

/** Makes a certificate with the JDK's keytool, since the JDK has no API for that. It is RSA, which all senders take. */
final class SelfSigned {
    private static final String ALIAS = "dnsbl";

    /** It guards nothing: the store exists for a moment, in a folder that only we can read. */
    private static final String PASSWORD = "temporary";

    private static final int MAX_COMMON_NAME = 64;

    private SelfSigned() {}

    /** The one file in the data folder that holds key and certificate. It is made if it is missing. */
    static PemFiles in(Path dataFolder, String hostname) {
        Path file = dataFolder.resolve("self-signed.pem");
        try {
            if (!Files.exists(file)) {
                make(file, dataFolder, hostname);
            }
            return new PemFiles(file, file);
        } catch (IOException | GeneralSecurityException e) {
            throw new UserException(file + ": cannot make a certificate: " + Failures.describe(e), e);
        }
    }

    private static void make(Path file, Path dataFolder, String hostname) throws IOException, GeneralSecurityException {
        Path folder = Files.createTempDirectory(dataFolder, ".keytool");
        Path store = folder.resolve("store.p12");
        try {
            Process keytool = new ProcessBuilder(
                            Path.of(System.getProperty("java.home"), "bin", "keytool")
                                    .toString(),
                            "-J-XX:TieredStopAtLevel=1",
                            "-J-XX:+UseSerialGC",
                            "-genkeypair",
                            "-keyalg",
                            "RSA",
                            "-keysize",
                            "2048",
                            "-validity",
                            "7300",
                            "-dname",
                            "CN=" + hostname.substring(0, Math.min(hostname.length(), MAX_COMMON_NAME)),
                            "-alias",
                            ALIAS,
                            "-keystore",
                            store.toString(),
                            "-storepass",
                            PASSWORD)
                    .redirectErrorStream(true)
                    .start();
            String output = new String(keytool.getInputStream().readAllBytes(), UTF_8);
            if (keytool.onExit().join().exitValue() != 0) {
                throw new IOException("keytool said: " + output);
            }
            KeyStore made = KeyStore.getInstance(store.toFile(), PASSWORD.toCharArray());
            String pem = block(
                            "PRIVATE KEY",
                            made.getKey(ALIAS, PASSWORD.toCharArray()).getEncoded())
                    + block("CERTIFICATE", made.getCertificate(ALIAS).getEncoded());
            DurableFiles.replace(file, out -> out.write(pem.getBytes(US_ASCII)));
        } finally {
            MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
        }
    }

    private static String block(String label, byte[] content) {
        return "-----BEGIN " + label + "-----\n"
                + Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(content) + "\n-----END " + label
                + "-----\n";
    }
}
