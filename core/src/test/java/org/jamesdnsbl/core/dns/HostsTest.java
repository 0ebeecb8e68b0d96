package org.jamesdnsbl.core.dns;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HostsTest {
    @TempDir
    private Path folder;

    private DnsAnswer lookUp(Dns dns, String host) {
        return Hosts.lookUp(dns, new HostsFile(folder.resolve("none"), Duration.ZERO), host)
                .join();
    }

    @Test
    void theHostsFileComesFirstAndIsFollowedAsItChanges() throws IOException {
        Path path = folder.resolve("hosts");
        HostsFile file = new HostsFile(path, Duration.ZERO);
        Dns dns = new TableDns().add("mail.example", RecordType.A, "192.0.2.9");

        Files.writeString(
                path, "# 192.0.2.7 mail.example\nnonsense\n192.0.2.1\tother MAIL.example # x\r\n::1 mail.example\n");
        assertThat(Hosts.lookUp(dns, file, "mail.example").join().values()).containsExactly("192.0.2.1", "::1");
        Files.writeString(path, "192.0.2.2 mail.example");
        assertThat(Hosts.lookUp(dns, file, "mail.example").join().values()).containsExactly("192.0.2.2");
        Files.delete(path);
        assertThat(Hosts.lookUp(dns, file, "mail.example").join().values()).containsExactly("192.0.2.9");
    }

    @Test
    void anUnansweredAaaaQueryDoesNotHoldBackTheARecord() {
        Dns dns = (name, type) -> type == RecordType.A
                ? completedFuture(new DnsAnswer.Found(List.of("192.0.2.1"), Duration.ZERO))
                : new CompletableFuture<>();

        assertThat(lookUp(dns, "mail.example").values()).containsExactly("192.0.2.1");
    }

    @Test
    void noAddressIsKeptApartFromCouldNotTell() {
        Dns dns = new TableDns()
                .fail("lame.example")
                .add("six.example", RecordType.AAAA, "2001:db8::1")
                .fail("six.example");

        assertThat(lookUp(dns, "none.example")).isInstanceOf(DnsAnswer.Absent.class);
        assertThat(lookUp(dns, "lame.example")).isInstanceOf(DnsAnswer.CouldNotTell.class);
        assertThat(lookUp(dns, "six.example").values()).containsExactly("2001:db8::1");
    }
}
