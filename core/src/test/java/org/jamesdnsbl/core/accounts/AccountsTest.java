package org.jamesdnsbl.core.accounts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.net.InetAddresses;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AccountsTest {
    private static final String PASSWORD = "correct hörse";

    private Path users;
    private AccountFile file;
    private Accounts accounts;

    @BeforeEach
    void open(@TempDir Path data) {
        users = data.resolve("users");
        file = new AccountFile(data);
        accounts = new Accounts(data);
    }

    @AfterEach
    void close() {
        accounts.close();
    }

    /** Format 1, with few rounds so that it is quick. */
    private void copyFixture() throws IOException {
        try (InputStream fixture = getClass().getResourceAsStream("/formats/users-1")) {
            Files.copy(fixture, users);
        }
    }

    private boolean logsIn(String login, String password) {
        return accounts.authenticate(login, password, InetAddress.getLoopbackAddress())
                .join();
    }

    @Test
    void opensFormat1AndIgnoresTheCaseOfTheLoginOnly() throws IOException {
        copyFixture();

        assertThat(file.logins()).containsExactly("fred", "joe@one.example");
        assertThat(logsIn("FRED", PASSWORD)).isTrue();
        assertThat(logsIn("fred", "Correct hörse")).isFalse();
        assertThat(logsIn("fred", PASSWORD)).isTrue();
        assertThat(logsIn("fred", PASSWORD + "\0")).isFalse();
        assertThat(logsIn("joe@one.example", PASSWORD)).isFalse();
    }

    @Test
    void aRunningServerNoticesAChangedPasswordAndARemoval() throws IOException {
        copyFixture();
        assertThat(logsIn("fred", PASSWORD)).isTrue();
        assertThat(logsIn("joe@one.example", "battery staple")).isTrue();

        Files.writeString(
                users, Files.readString(users).replace("fred ", "was-fred ").replace("joe@one.example ", "fred "));
        assertThat(logsIn("fred", PASSWORD)).isFalse();
        assertThat(logsIn("fred", "battery staple")).isTrue();

        assertThat(file.remove("Fred")).isTrue();
        assertThat(file.remove("Fred")).isFalse();
        assertThat(logsIn("fred", "battery staple")).isFalse();
    }

    @Test
    void aNewAccountIsASlowHashInAPrivateFileAndACrowdWaitsForOneHashing() throws IOException {
        assertThat(file.put("Kim", PASSWORD)).isTrue();

        List<CompletableFuture<Boolean>> crowd = IntStream.range(0, 200)
                .mapToObj(i -> accounts.authenticate("kim", PASSWORD, InetAddresses.fromInteger(i)))
                .toList();
        assertThat(crowd).allMatch(CompletableFuture::join);
        assertThat(Files.readString(users))
                .contains("\nkim pbkdf2-sha512$210000$")
                .doesNotContain("correct");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(users)))
                .isEqualTo("rw-------");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "two words", "line\nbreak", "#comment", "nul\0"})
    void aLoginIsOneWord(String login) {
        assertThatThrownBy(() -> file.put(login, PASSWORD)).hasMessageContaining("expected one word");
        assertThat(users).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "# james-dnsbl accounts, format 2; users: found format version 2",
                "# james-dnsbl accounts, format 1|fred secret; users:2: the file is corrupt",
                "fred secret; users:1: the file is corrupt"
            })
    void aNewerOrCorruptFileIsNeitherAWrongPasswordNorReplaced(String text, String complaint) throws IOException {
        Files.writeString(users, text.replace('|', '\n'));

        assertThatThrownBy(() -> logsIn("fred", PASSWORD))
                .hasMessageContaining(complaint)
                .hasMessageNotContaining("secret");
        assertThatThrownBy(() -> file.remove("fred")).hasMessageContaining(complaint);
        assertThat(users).hasContent(text.replace('|', '\n'));
    }
}
