package org.jamesdnsbl.core.autowhite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jamesdnsbl.core.settings.Folders;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AutoWhiteFilesTest {
    private Folders folders;

    @BeforeEach
    void layOut(@TempDir Path root) throws IOException {
        folders = new Folders(Files.createDirectory(root.resolve("conf")), Files.createDirectory(root.resolve("data")));
        Files.createFile(folders.policyFile());
        Files.createSymbolicLink(folders.conf().resolve("policy"), folders.policyFile());
        Files.createSymbolicLink(folders.data().resolve("later"), Path.of("state.db"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "users",
                "./x/../users",
                "../data/users",
                "queue.db-wal",
                "history.db",
                "incoming/a",
                "dnsbl.conf",
                "../conf/server.properties",
                "srs.secret",
                "admin.token",
                "/etc/ssl/mx.key",
                "policy",
                "later"
            })
    void theServersOwnFilesAreRefusedHoweverTheyAreNamed(String name) {
        assertThatThrownBy(() -> AutoWhiteFiles.locate(folders, name)).hasMessageContaining("the server's own files");
    }

    @ParameterizedTest
    @ValueSource(strings = {"one.white", "users.white", "autowhite/users", "autowhite.conf", "state"})
    void otherNamesAreFine(String name) {
        assertThat(AutoWhiteFiles.isServersOwn(name)).isFalse();
        assertThat(AutoWhiteFiles.locate(folders, name))
                .isEqualTo(folders.data().resolve(name));
    }
}
