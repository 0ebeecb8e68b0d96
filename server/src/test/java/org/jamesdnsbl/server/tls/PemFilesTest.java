package org.jamesdnsbl.server.tls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import org.jamesdnsbl.core.support.UserException;
import org.jamesdnsbl.harness.Programs;
import org.jamesdnsbl.harness.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PemFilesTest {
    @TempDir
    private Path folder;

    private PemFiles make(String name, String... keyCommand) {
        PemFiles files = new PemFiles(folder.resolve(name + ".crt"), folder.resolve(name + ".key"));
        String openssl = Programs.find("openssl", "openssl");
        List<String> command = new ArrayList<>(
                List.of(openssl, keyCommand[0], "-out", files.key().toString()));
        command.addAll(List.of(keyCommand).subList(1, keyCommand.length));
        Run.of(command, "").orFail();
        Run.of(
                        openssl,
                        "req",
                        "-x509",
                        "-subj",
                        "/CN=mx2.example.net",
                        "-key",
                        files.key().toString(),
                        "-out",
                        files.certificate().toString())
                .orFail();
        return files;
    }

    @ParameterizedTest
    @CsvSource({
        "genrsa 2048, RSA",
        "genrsa -traditional 2048, RSA",
        "ecparam -genkey -name prime256v1, EC",
        "ecparam -genkey -name secp384r1, EC"
    })
    void readsTheKeysThatOpensslWrites(String command, String algorithm) {
        PemFiles files = make("ours", command.split(" "));
        assertThat(files.readKey(files.readChain().get(0)).getAlgorithm()).isEqualTo(algorithm);
    }

    @Test
    void theKeyOfAnotherCertificateIsRefused() {
        X509Certificate other = make("other", "ecparam", "-genkey", "-name", "prime256v1")
                .readChain()
                .get(0);
        PemFiles ours = make("ours", "ecparam", "-genkey", "-name", "prime256v1");
        assertThatThrownBy(() -> ours.readKey(other))
                .isInstanceOf(UserException.class)
                .hasMessageContaining("is not that of");
    }
}
