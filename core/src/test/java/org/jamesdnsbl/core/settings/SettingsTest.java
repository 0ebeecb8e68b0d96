package org.jamesdnsbl.core.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.jamesdnsbl.core.address.Endpoint;
import org.jamesdnsbl.core.support.UserException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "windows-1252"})
    void readsFilesAsWindowsSavesThem(String charset, @TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("server.properties"),
                "# für uns\r\nHostname = MX2.example.net \r\nsmtp.listen: 127.0.0.1:25, \\\r\n  [::1]:26\r\ndns.timeout=500ms # short\r\n",
                Charset.forName(charset));
        Settings settings = Settings.load(file);
        assertThat(settings.notifyAddress().text()).isEqualTo("root@mx2.example.net");
        assertThat(settings.get(Setting.SMTP_LISTEN))
                .containsExactly(new Endpoint("127.0.0.1", 25), new Endpoint("::1", 26));
        assertThat(settings.get(Setting.DNS_TIMEOUT)).isEqualTo(Duration.ofMillis(500));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "smtp.lisen = x | did you mean smtp.listen?",
                "queue.retry = 30 | expected a duration",
                "smtp.max_message_size = 9999999999GB | up to 1GB",
                "relay.networks = 192.0.2.0/33 | at most 32",
                "dns.servers = ns.example | not a name",
                "smtp.listen = 127.0.0.1:99999 | from 1 to 65535",
                "hostname | hostname = value"
            })
    void aMistakeNamesItsLineAndCause(String line, String cause) {
        assertThatThrownBy(() -> Settings.parse("server.properties", "\n" + line))
                .isInstanceOf(UserException.class)
                .hasMessageStartingWith("server.properties:2:")
                .hasMessageContaining(cause);
    }

    @Test
    void aWrongRedisUrlIsNotRepeated() {
        assertThatThrownBy(() -> Settings.parse("f", "state.redis = http://:hunter2@host"))
                .hasMessageContaining("redis://")
                .hasMessageNotContaining("hunter2");
    }
}
