package org.jamesdnsbl.it;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jamesdnsbl.harness.Dnsbl;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Messages;
import org.jamesdnsbl.harness.Programs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What {@code kill -9} cannot show: the message is on the disk, not just in the kernel, before the 250. */
class StoreSyncIT {
    @Test
    void theSyncPrecedesThe250(@TempDir Path folder) throws IOException {
        Path trace = folder.resolve("trace");
        List<String> command = new ArrayList<>(List.of(Programs.find("strace", "strace"), "-o", trace.toString()));
        command.addAll(List.of("-f", "--seccomp-bpf", "-y", "-s", "4200"));
        command.addAll(List.of("-e", "trace=fsync,fdatasync,pwrite64,write,writev,sendto"));
        // A slow sync makes a server that does not wait for it lose the race.
        command.addAll(List.of("-e", "inject=fsync,fdatasync:delay_enter=50000"));
        command.addAll(Dnsbl.command());
        List<String> calls;
        String reply;
        try (MailLab lab = MailLab.standalone()) {
            lab.policy("context one { env_to { one.example; }; relay ${primary:one}; };")
                    .command(command)
                    .start();
            reply = lab.send(Messages.text("the-marked-body"), "bob@one.example");
            lab.primary("one").await("bob@one.example");
            calls = Files.readAllLines(trace, ISO_8859_1);
        }

        int written = find(calls, 0, "pwrite64(", "queue.db-wal>", "the-marked-body");
        int syncing = find(calls, written, "sync(", "queue.db-wal>");
        String thread = calls.get(syncing).split(" ")[0];
        int synced = find(calls, syncing, thread + " ", "sync", "= 0");
        assertThat(reply).startsWith("250");
        assertThat(find(calls, 0, "<socket:", reply)).isGreaterThan(synced);
    }

    private static int find(List<String> calls, int from, String... parts) {
        return IntStream.range(from, calls.size())
                .filter(index -> Stream.of(parts).allMatch(calls.get(index)::contains))
                .findFirst()
                .orElseThrow(() -> new AssertionError("no system call held " + List.of(parts)));
    }
}
