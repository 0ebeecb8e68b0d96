package org.jamesdnsbl.core.backup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.List;
import java.util.stream.Stream;
import org.jamesdnsbl.core.settings.Folders;
import org.jamesdnsbl.core.sqlite.Schema;
import org.jamesdnsbl.core.sqlite.Sqlite;
import org.jamesdnsbl.core.support.UserException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BackupTest {
    private static final Schema SCHEMA = Schema.of("CREATE TABLE mail (text TEXT)");

    @TempDir
    Path conf;

    private Folders folders;

    @BeforeEach
    void lay() throws IOException {
        folders = new Folders(conf, conf.resolve("var"));
        for (String name : List.of(
                "dnsbl.conf",
                "customers/one.conf",
                "var/users",
                "var/.users.lock",
                "var/server.lock",
                "var/incoming/part",
                "var/last-good/one")) {
            Files.createDirectories(conf.resolve(name).getParent());
            Files.writeString(conf.resolve(name), name);
        }
    }

    @Test
    void foldersWithinEachOtherAreEachCopiedOnceWithoutWhatIsPassing() throws IOException {
        Files.createSymbolicLink(conf.resolve("linked.conf"), conf.resolve("dnsbl.conf"));
        Files.createSymbolicLink(conf.resolve("dangling"), conf.resolve("gone"));
        Files.setPosixFilePermissions(conf.resolve("var/users"), PosixFilePermissions.fromString("rw-------"));
        Path target = conf.resolve("saved");

        Backup backup = Backup.make(folders, target);

        try (Stream<Path> files = Files.walk(target)) {
            assertThat(files.filter(Files::isRegularFile)
                            .map(file -> target.relativize(file).toString()))
                    .containsExactlyInAnyOrder(
                            "conf/dnsbl.conf",
                            "conf/linked.conf",
                            "conf/customers/one.conf",
                            "data/users",
                            "data/last-good/one");
        }
        assertThat(Files.isSymbolicLink(target.resolve("conf/linked.conf"))).isFalse();
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(target.resolve("data/users"))))
                .isEqualTo("rw-------");
        assertThat(backup.warnings()).singleElement().asString().contains("dangling");
    }

    @Test
    void aStoreIsCopiedWithWhatItsLogHasCommittedAndNoMore() throws Exception {
        Path target = conf.resolve("saved");
        try (Connection live = Sqlite.open(folders.data().resolve("any.db"), SCHEMA, Sqlite.Durability.PROCESS_KILL)) {
            Sqlite.execute(live, "INSERT INTO mail VALUES ('committed'); BEGIN; INSERT INTO mail VALUES ('under way')");

            Backup.make(folders, target);
        }

        assertThat(target.resolve("data/any.db-wal")).doesNotExist();
        try (Connection copy = Sqlite.open(target.resolve("data/any.db"), SCHEMA, Sqlite.Durability.PROCESS_KILL);
                Statement statement = copy.createStatement();
                ResultSet row = statement.executeQuery("SELECT group_concat(text) FROM mail")) {
            assertThat(row.getString(1)).isEqualTo("committed");
        }
    }

    @Test
    void anEarlierBackupIsNotOverwritten(@TempDir Path target) {
        Backup.make(folders, target);

        assertThatThrownBy(() -> Backup.make(folders, target))
                .isInstanceOf(UserException.class)
                .hasMessageContaining("overwrites nothing");
    }

    @Test
    void aCorruptStoreIsNamedAndNoHalfBackupIsLeft(@TempDir Path target) throws IOException {
        Files.writeString(folders.data().resolve("bad.db"), "SQLite format 3\0" + "x".repeat(5000));

        assertThatThrownBy(() -> Backup.make(folders, target)).hasMessageContaining("bad.db: the store is corrupt");
        assertThat(target).isEmptyDirectory();
    }
}
