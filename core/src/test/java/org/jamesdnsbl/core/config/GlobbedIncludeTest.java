package org.jamesdnsbl.core.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jamesdnsbl.core.context.Context;
import org.jamesdnsbl.core.settings.Folders;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GlobbedIncludeTest extends ConfTestBase {
    private static final String ROOT =
            Conf.MAIN + "context all { dnsbl bl bl.example; include \"customers/*.conf\"; };";

    private final List<String> failures = new ArrayList<>();
    private final List<String> notices = new ArrayList<>();
    private Folders folders;
    private PolicyWatcher watcher;

    @BeforeEach
    void writeTwoCustomers(@TempDir Path data) {
        folders = new Folders(conf.folder(), data);
        conf.file("dnsbl.conf", ROOT).file("customers/a.conf", customer("a")).file("customers/m.conf", customer("m"));
    }

    @AfterEach
    void close() {
        if (watcher != null) {
            watcher.close();
        }
    }

    private static String customer(String name) {
        return "context %1$s { env_to { %1$s.example; }; relay mail.%1$s.example; dnsbl_list bl; };".formatted(name);
    }

    private void restart() {
        close();
        watcher = new PolicyWatcher(folders, policy -> {}, failures::add, (subject, text) -> notices.add(text));
    }

    private List<String> routed() {
        IntStream.rangeClosed(0, PolicyWatcher.QUIET_POLLS + 1).forEach(poll -> watcher.poll());
        return watcher.current().routes().keySet().stream()
                .map(domain -> domain.replace(".example", ""))
                .toList();
    }

    @Test
    void takesMatchesInTheOrderOfNamesAndSkipsHiddenFilesAndFolders() {
        conf.file("x/b/c.conf", "context b {};")
                .file("x/a/c.conf", "context a { include \"n?\"; };")
                .file("x/a/n1", "context beside {};")
                .file("x/.hidden/c.conf", "junk")
                .file("x/d/c.conf/inner", "junk")
                .file("x/plain", "junk")
                .file("odd[1]", "context odd {};");
        LoadedPolicy loaded = conf.load("include \"x/*/c.conf\"; include \"none/*\"; include \"odd[1]\";");
        assertThat(loaded.errors()).isEmpty();
        assertThat(loaded.policy().topLevel()).map(Context::name).containsExactly("a", "b", "odd");
        assertThat(loaded.policy().context("a.beside")).isPresent();
    }

    @Test
    void noticesNewAndRemovedFiles() throws IOException {
        restart();
        conf.file("customers/b.conf", customer("b")).file("customers/b.conf~", "junk");
        assertThat(routed()).containsExactly("a", "b", "m");
        Files.delete(conf.folder().resolve("customers/a.conf"));
        assertThat(routed()).containsExactly("b", "m");
        conf.file("customers/notes.txt", "");
        routed();
        assertThat(watcher.reloads()).isEqualTo(2);
        assertThat(notices).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "context a { rely x; };",
                "context a { env_to { other.example;",
                "context a { dnsbl_list nosuch; };",
                "context a { include \"gone\"; };",
                "context a { env_to { a.example; }; context in { env_to { b.example; }; }; };",
                "dnsbl_list nosuch;",
                "context m { env_to { a.example; }; relay thief.example; };"
            })
    void aBrokenFileKeepsItsLastGoodVersionAcrossARestartAndHoldsUpNoOther(String broken) {
        restart();
        conf.file("customers/a.conf", broken).file("customers/b.conf", customer("b"));
        assertThat(routed()).containsExactly("a", "b", "m");
        assertThat(watcher.problems()).singleElement().asString().contains("last good \"customers/a.conf\"");

        restart();
        conf.file("customers/c.conf", customer("c"));
        assertThat(routed()).containsExactly("a", "b", "c", "m");
        assertThat(PolicyLoader.load(folders).errors()).isEqualTo(watcher.problems());
        assertThat(notices).hasSize(1);

        conf.file("customers/a.conf", customer("new"));
        assertThat(routed()).containsExactly("new", "b", "c", "m");
        assertThat(watcher.problems()).isEmpty();
        assertThat(failures).isEmpty();
    }

    @Test
    void aFileThatWasNeverGoodIsLeftOutAndARemovedOneIsForgotten() throws IOException {
        restart();
        Files.delete(conf.folder().resolve("customers/a.conf"));
        routed();
        conf.file("customers/a.conf", "junk");
        assertThat(routed()).containsExactly("m");
        conf.file("customers/a.conf", "junk # again");
        routed();
        assertThat(notices).hasSize(2).allMatch(text -> text.contains("\"customers/a.conf\" is left out"));
    }

    @Test
    void aChangeElsewhereThatNoVersionFitsFailsTheReload() {
        restart();
        conf.file("dnsbl.conf", ROOT.replace("dnsbl bl ", "dnsbl renamed "));
        assertThat(routed()).containsExactly("a", "m");
        assertThat(failures).singleElement().asString().contains("found \"bl\"");
    }

    @Test
    void aMatchAmongEntriesFailsAlone() {
        conf.file("customers/a.conf", "context a { env_to { include \"a/*\"; }; relay mail.a.example; };")
                .file("a/1", "a1.example")
                .file("a/2", "a2.example");
        restart();
        conf.file("a/1", "x.example; a..example").file("a/2", "a3.example");
        assertThat(routed()).containsExactly("a1", "a3", "m");
    }

    @Test
    void anEmptiedListKeepsItsCustomersRoutesAcrossARestart() {
        String file = "context a { env_to { include_list \"a.csv\"; }; relay mail.a.example; };";
        conf.file("customers/a.conf", file).file("a.csv", "Domain\na.example");
        restart();
        conf.file("a.csv", "Domain\n").file("customers/b.conf", customer("b"));
        assertThat(routed()).containsExactly("a", "b", "m");
        restart();
        assertThat(routed()).containsExactly("a", "b", "m");
        assertThat(notices).singleElement().asString().startsWith("a.csv:1:1: found no recipient left for all.a");

        conf.file("customers/a.conf", file.replace("relay mail.a.example;", ""));
        assertThat(routed()).containsExactly("b", "m");
    }

    @Test
    void anEmptiedListOutsideAnyMatchFailsTheReloadButADroppedIncludeDoesNot() {
        String root = Conf.MAIN + "context a { env_to { include \"domains\"; }; relay mail.a.example; };";
        conf.file("dnsbl.conf", root).file("domains", "a.example");
        restart();
        conf.file("domains", "");
        assertThat(routed()).containsExactly("a");
        assertThat(failures).hasSize(1);
        conf.file("dnsbl.conf", root.replace("include \"domains\";", ""));
        assertThat(routed()).isEmpty();
    }

    @Test
    void aContestedRouteIsToldOnce() {
        conf.file("customers/z.conf", customer("z").replace("{ z.example;", "{ a.example;"));
        restart();
        routed();
        restart();
        conf.file("customers/b.conf", customer("b"));
        routed();
        assertThat(watcher.problems())
                .containsExactly("a.example is routed by both all.a and all.z; the later, all.z, gets its mail");
        assertThat(notices).hasSize(1);
    }

    @Test
    void readsVersionOneOfTheStoreAndIgnoresAnyOther() {
        String stored = """
                dnsbl last-good 1
                routes all.a customers%2Fa.conf
                match customers%2Fa.conf all context
                \tcontext a { env_to { kept.example; }; relay mail.a.example; };
                """;
        conf.file("customers/a.conf", "junk");
        new Conf(folders.data()).file("last-good/includes", stored);
        assertThat(PolicyLoader.load(folders).policy().routes()).containsOnlyKeys("kept.example", "m.example");
        new Conf(folders.data()).file("last-good/includes", stored.replace("good 1", "good 2"));
        assertThat(PolicyLoader.load(folders).policy().routes()).containsOnlyKeys("m.example");
    }

    @Test
    void withoutAPlaceToWriteTheLastGoodVersionStaysInMemory() {
        new Conf(folders.data()).file("last-good", "a file in the way");
        restart();
        conf.file("customers/a.conf", "junk");
        assertThat(routed()).containsExactly("a", "m");
    }

    @Test
    void theListenerIsCalledOnlyOnceThePolicyIsInForce() {
        List<Boolean> inForce = new ArrayList<>();
        watcher = new PolicyWatcher(
                conf.folder(), policy -> inForce.add(watcher == null || watcher.current() == policy), failures::add);
        conf.file("customers/b.conf", customer("b"));
        routed();
        assertThat(inForce).containsExactly(true, true);
    }
}
