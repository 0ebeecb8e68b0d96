package org.jamesdnsbl.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jamesdnsbl.adapter.MailAttributes;
import org.jamesdnsbl.core.decision.Reason;
import org.junit.jupiter.api.Test;

/** The extension jar against the jars of a stock James, and against the page that documents it. */
class StockJamesJarIT {
    @Test
    void itHoldsOnlyOurNamesAndSqlite() throws IOException {
        assertThat(ExtensionJar.classesIn(ExtensionJar.FILE))
                .filteredOn(
                        name -> !name.matches("org/(jamesdnsbl|sqlite|apache/james/transport/(matchers|mailets))/.*"))
                .isEmpty();
    }

    @Test
    void jamesHasNoClassOfOursAndWeHaveNoneOfIts() throws IOException {
        Set<String> ours = Set.copyOf(ExtensionJar.classesIn(ExtensionJar.FILE));
        try (Stream<Path> files = Files.list(Path.of(System.getProperty("dnsbl.james")))) {
            List<Path> jars = files.toList();
            List<String> names =
                    jars.stream().map(jar -> jar.getFileName().toString()).toList();
            assertThat(names).anyMatch(name -> name.startsWith("james-server-memory-app"));
            if (names.contains("james-server-memory-app-3.8.1.jar")) {
                // Our newer libraries must not have crept into the James that the build fetches.
                assertThat(names).contains("netty-handler-4.1.86.Final.jar", "guava-31.1-jre.jar");
            }
            for (Path jar : jars) {
                assertThat(ExtensionJar.classesIn(jar))
                        .as("%s", jar)
                        .noneMatch(name -> ours.contains(name) || name.startsWith("org/jamesdnsbl/"));
            }
        }
    }

    @Test
    void thePageListsEveryMatcherAndMailet() throws IOException {
        assertThat(documented("Matchers")).hasSameElementsAs(ExtensionJar.stages("matchers"));
        assertThat(documented("Mailets")).hasSameElementsAs(ExtensionJar.stages("mailets"));
    }

    /** A mailet names each parameter in a constant, and has no other text constants. */
    @Test
    void thePageListsEveryParameter() throws IOException, ReflectiveOperationException {
        Set<String> parameters = new HashSet<>();
        for (String mailet : ExtensionJar.stages("mailets")) {
            Class<?> type = Class.forName("org.apache.james.transport.mailets." + mailet);
            for (; !type.getPackageName().startsWith("org.apache.mailet"); type = type.getSuperclass()) {
                parameters.addAll(textConstants(type));
            }
        }
        assertThat(documented("Parameters")).hasSameElementsAs(parameters);
    }

    @Test
    void thePageListsEveryAttribute() throws IOException, IllegalAccessException {
        assertThat(documented("Mail attributes")).hasSameElementsAs(textConstants(MailAttributes.class));
    }

    @Test
    void thePageListsEveryReasonThatAConditionTakes() throws IOException {
        assertThat(documented("Reasons"))
                .hasSameElementsAs(Stream.of(Reason.values())
                        .filter(reason -> reason.outcome().stopsMail())
                        .map(Reason::code)
                        .toList());
    }

    /** The name that begins each row of a section's table. */
    private static List<String> documented(String heading) throws IOException {
        String page = Files.readString(Checkout.ROOT.resolve("docs/matchers-and-mailets.md"));
        String section = page.split("\n## " + heading + "\n")[1].split("\n## ")[0];
        return Pattern.compile("(?m)^\\| `([\\w.]+:?)")
                .matcher(section)
                .results()
                .map(row -> row.group(1))
                .toList();
    }

    private static List<String> textConstants(Class<?> type) throws IllegalAccessException {
        List<String> values = new ArrayList<>();
        for (Field field : type.getDeclaredFields()) {
            if (field.getType() == String.class && Modifier.isStatic(field.getModifiers())) {
                field.setAccessible(true);
                values.add((String) field.get(null));
            }
        }
        return values;
    }
}
