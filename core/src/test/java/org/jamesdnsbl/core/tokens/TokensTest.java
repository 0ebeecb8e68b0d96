package org.jamesdnsbl.core.tokens;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TokensTest {
    @TempDir
    Path folder;

    @Test
    void aTokenOpensItsContextUntilItIsReplacedOrRemoved() throws IOException {
        TokenFile file = new TokenFile(folder);
        Tokens server = new Tokens(folder);
        assertThat(server.contextOf("")).isEmpty();
        String first = file.add("Customers.Shop", Instant.EPOCH);
        String club = file.add("customers.club", Instant.EPOCH);
        assertThat(server.contextOf(first)).contains("customers.shop");
        assertThat(folder.resolve("tokens")).content().doesNotContain(first.substring(TokenFile.PREFIX.length()));
        assertThat(server.contextOf(file.grants().get(0).hash())).isEmpty();
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(folder.resolve("tokens"))))
                .isEqualTo("rw-------");

        String second = file.add("customers.shop", Instant.EPOCH);
        assertThat(server.contextOf(first)).isEmpty();
        assertThat(server.contextOf(second)).contains("customers.shop");
        assertThat(file.remove("CUSTOMERS.shop")).isTrue();
        assertThat(file.remove("customers.shop")).isFalse();
        assertThat(server.contextOf(second)).isEmpty();
        assertThat(server.contextOf(club)).contains("customers.club");
    }

    @Test
    void readsFormatOneAndKeepsALineThatItCannotRead() throws IOException {
        try (InputStream fixture = getClass().getResourceAsStream("tokens-v1")) {
            Files.copy(fixture, folder.resolve("tokens"));
        }
        TokenFile file = new TokenFile(folder);
        file.add("other", Instant.EPOCH);
        assertThat(new Tokens(folder).contextOf("dnsbl_fixture")).contains("customers.shop");
        assertThat(file.unreadable()).singleElement().asString().contains("tokens:3: found");
    }

    @Test
    void aNewerFormatOpensNothingAndIsLeftAlone() throws IOException {
        TokenFile file = new TokenFile(folder);
        String token = file.add("shop", Instant.EPOCH);
        String newer = Files.readString(folder.resolve("tokens")).replace("format 1", "format 2");
        Files.writeString(folder.resolve("tokens"), newer);
        assertThat(new Tokens(folder).contextOf(token)).isEmpty();
        assertThatThrownBy(() -> file.add("club", Instant.EPOCH)).hasMessageContaining("format version 2");
        assertThat(folder.resolve("tokens")).hasContent(newer);
    }
}
