package org.jamesdnsbl.core.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;
import org.jamesdnsbl.core.address.Address;
import org.jamesdnsbl.core.context.Policy;
import org.jamesdnsbl.core.context.Route;
import org.jamesdnsbl.core.support.UserException;
import org.jamesdnsbl.core.syntax.Parser;
import org.jamesdnsbl.core.syntax.Sources;
import org.jamesdnsbl.core.syntax.Statement;
import org.jamesdnsbl.core.syntax.Warnings;

class LanguagePropertiesTest {
    private Conf conf;

    @BeforeProperty
    void makeFolder() throws IOException {
        conf = new Conf(Files.createTempDirectory("dnsbl-language"));
    }

    @AfterProperty
    void deleteFolder() throws IOException {
        MoreFiles.deleteRecursively(conf.folder());
    }

    @Property(seed = "1")
    void printingThenParsingGivesTheSameTreeTextAndDecisions(@ForAll long seed) {
        LoadedPolicy first = conf.load(RandomConfiguration.of(seed));
        List<Object> tree = treeWithoutPositions();
        String printed = Conf.print(first);
        LoadedPolicy second = conf.load(printed);

        assertThat(treeWithoutPositions()).isEqualTo(tree);
        assertThat(Conf.print(second)).isEqualTo(printed);
        assertThat(decisions(second.policy())).isEqualTo(decisions(first.policy()));
    }

    @Property(seed = "2", tries = 1000)
    void aDamagedFileGivesAPolicyOrAPositionedError(@ForAll long seed, @ForAll @StringLength(max = 3) String noise) {
        Random random = new Random(seed);
        StringBuilder text = new StringBuilder(RandomConfiguration.of(seed));
        int at = random.nextInt(text.length());
        String marks = "{};\"#/\\=&@<>.:,[(\n";
        text.replace(
                at,
                at + random.nextInt(8),
                random.nextBoolean() ? noise : "" + marks.charAt(random.nextInt(marks.length())));
        loadsOrNamesAPlace(text.toString().getBytes(UTF_8));
    }

    @Property(seed = "3")
    void arbitraryBytesGiveAPolicyOrAPositionedError(@ForAll @Size(max = 200) byte[] bytes) {
        loadsOrNamesAPlace(bytes);
    }

    @Property(seed = "4")
    void anyTextInADccFileGivesAPolicyOrAPositionedError(@ForAll @StringLength(max = 12) String text) {
        conf.file("dcc", "ok env_from " + text + "@x.example\nmany env_from u@" + text + "\n" + text);
        loadsOrNamesAPlace("context a { env_from { dcc_from { include \"dcc\"; }; }; };".getBytes(UTF_8));
    }

    private void loadsOrNamesAPlace(byte[] file) {
        String printed;
        try {
            printed = Conf.print(PolicyLoader.load(conf.file("dnsbl.conf", file).folder()));
        } catch (UserException e) {
            assertThat(e.getMessage()).matches("(dnsbl\\.conf|dcc):\\d+:\\d+: found .+, expected .+");
            return;
        }
        assertThat(conf.canonical(printed)).isEqualTo(printed);
    }

    private List<Object> treeWithoutPositions() {
        return shape(Parser.parse(conf.folder().resolve("dnsbl.conf"), new Sources(conf.folder()), new Warnings()));
    }

    private static List<Object> shape(List<Statement> statements) {
        List<Object> shape = new ArrayList<>();
        for (Statement statement : statements) {
            shape.add(statement.keyword());
            statement.arguments().forEach(word -> shape.add(word.text()));
            statement.entries().forEach(entry -> shape.add(List.of(entry.key(), entry.values())));
            shape.add(shape(statement.statements()));
        }
        return shape;
    }

    private static List<String> decisions(Policy policy) {
        List<String> decisions = new ArrayList<>();
        for (String recipient : RandomConfiguration.RECIPIENTS) {
            decisions.add(
                    String.valueOf(policy.route(Address.of(address(recipient))).map(Route::primaries)));
            RandomConfiguration.SENDERS.forEach(
                    sender -> decisions.add(Conf.decide(policy, address(sender), address(recipient))));
        }
        return decisions;
    }

    private static String address(String key) {
        if (key.endsWith("@")) {
            return key + "a.example";
        }
        return key.contains("@") || key.equals("<>") ? key : "u@" + key;
    }
}
