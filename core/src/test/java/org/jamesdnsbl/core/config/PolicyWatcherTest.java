package org.jamesdnsbl.core.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.jamesdnsbl.core.context.Policy;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PolicyWatcherTest extends ConfTestBase {
    private final List<Policy> loaded = new CopyOnWriteArrayList<>();
    private final List<String> failures = new CopyOnWriteArrayList<>();
    private PolicyWatcher watcher;

    @BeforeEach
    void watch() {
        conf.file("dnsbl.conf", "include \"sub/a.conf\";")
                .file("sub/a.conf", "context a { env_from { include \"list\"; dcc_from { include \"dcc\"; }; }; };")
                .file("sub/list", "x.example white;")
                .file("dcc", "");
        watcher = new PolicyWatcher(conf.folder(), loaded::add, failures::add);
    }

    @AfterEach
    void close() {
        watcher.close();
    }

    private String listingAfterPolls(int polls) {
        IntStream.range(0, polls).forEach(poll -> watcher.poll());
        return Conf.decide(watcher.current(), "u@x.example", "bob@a.example");
    }

    private String settledListing() {
        return listingAfterPolls(PolicyWatcher.QUIET_POLLS + 1);
    }

    @Test
    void itsOwnThreadNoticesAChangeToADccFile() {
        Policy before = watcher.current();
        watcher.start();
        conf.file("dcc", "many env_from u@x.example");
        await().until(() -> watcher.reloads() == 1);
        assertThat(listingAfterPolls(0)).isEqualTo("a BLACK");
        assertThat(loaded).containsExactly(before, watcher.current());
        assertThat(Conf.decide(before, "u@x.example", "bob@a.example")).isEqualTo("a WHITE");
    }

    @Test
    void noticesAnEditThatKeepsSizeAndTime() throws IOException {
        settledListing();
        Path list = conf.folder().resolve("sub/list");
        FileTime modified = Files.getLastModifiedTime(list);
        conf.file("sub/list", "x.example black;");
        Files.setLastModifiedTime(list, modified);
        assertThat(settledListing()).isEqualTo("a BLACK");
    }

    @Test
    void noticesARenameAndAFileThatNowComesFirst() throws IOException {
        conf.file("new", "x.example black;");
        Files.move(conf.folder().resolve("new"), conf.folder().resolve("sub/list"), StandardCopyOption.ATOMIC_MOVE);
        assertThat(settledListing()).isEqualTo("a BLACK");
        conf.file("list", "x.example unknown;");
        assertThat(settledListing()).isEqualTo("a UNKNOWN");
    }

    @Test
    void reportsEachBrokenVersionOnceAndRecoversWhenAMissingFileAppears() {
        conf.file("sub/list", "x.example purple;");
        assertThat(listingAfterPolls(20)).isEqualTo("a WHITE");
        conf.file("sub/list", "x.example purple;");
        listingAfterPolls(20);
        conf.file("sub/list", "include \"later/file\";");
        assertThat(listingAfterPolls(20)).isEqualTo("a WHITE");
        assertThat(failures).hasSize(2).allMatch(error -> error.startsWith("sub/list:1:"));
        assertThat(watcher.lastError()).contains(failures.get(1));

        conf.file("later/file", "x.example black;");
        assertThat(settledListing()).isEqualTo("a BLACK");
        assertThat(watcher.lastError()).isEmpty();
        assertThat(watcher.failedReloads()).isEqualTo(2);
    }

    @Test
    void aHalfWrittenFileIsNeitherLoadedNorReported() {
        for (String part : List.of("", "x.example bl")) {
            conf.file("sub/list", part);
            assertThat(listingAfterPolls(PolicyWatcher.QUIET_POLLS)).isEqualTo("a WHITE");
        }
        conf.file("sub/list", "x.example black;");
        assertThat(settledListing()).isEqualTo("a BLACK");
        assertThat(failures).isEmpty();
        assertThat(watcher.reloads()).isEqualTo(1);
    }

    @Test
    void aFileThatNeverRestsDoesNotBlockReloads() {
        conf.file("sub/list", "x.example black;");
        for (int poll = 0; poll < PolicyWatcher.MAX_WAITING_POLLS; poll++) {
            conf.file("dcc", "# " + poll);
            watcher.poll();
        }
        assertThat(listingAfterPolls(0)).isEqualTo("a BLACK");
    }

    @Test
    void survivesTheLossOfTheMainFile() throws IOException {
        Files.delete(conf.folder().resolve("dnsbl.conf"));
        assertThat(settledListing()).isEqualTo("a WHITE");
        assertThat(failures).singleElement().asString().contains("dnsbl.conf", "no such file");
        conf.file("dnsbl.conf", "context b {};");
        assertThat(settledListing()).isEqualTo("b UNKNOWN");
    }
}
