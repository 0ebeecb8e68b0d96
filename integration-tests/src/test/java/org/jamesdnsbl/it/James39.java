package org.jamesdnsbl.it;

import com.google.common.base.Suppliers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jamesdnsbl.harness.JamesInstallation;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Run;

/** James 3.9's class loader and mailet container, started by the program in {@code james39/host}. */
final class James39 {
    private static final Path MODULE = Checkout.ROOT.resolve("integration-tests/james39");
    private static final Supplier<JamesInstallation> HOST = Suppliers.memoize(James39::compileHost);

    private James39() {}

    static Path javaHome() {
        return Path.of(Run.of(Checkout.ROOT.resolve("scripts/newer-jdk").toString())
                .orFail()
                .out()
                .strip());
    }

    static JamesInstallation installation() {
        return HOST.get();
    }

    /** The sample james-pipeline. There are no mailboxes, so what it would deliver ends in the repository "delivered". */
    static MailLab pipeline(JamesInstallation james) {
        return MailLab.stockJames(Checkout.sample("james-pipeline"), james)
                .edit(
                        "mailetcontainer.xml",
                        xml -> xml.replaceAll(
                                "(?s)(<processor state=\"(?:transport|bounces)\"[^>]*>).*?\n    </processor>",
                                "$1" + StagePipeline.store("All", "delivered") + "</processor>"));
    }

    private static JamesInstallation compileHost() {
        Path java = javaHome();
        String jars = MODULE.resolve("target/lib") + "/*";
        // Test classes may run side by side, each in a JVM of its own.
        Path classes = MODULE.resolve("target/host-" + ProcessHandle.current().pid());
        List<String> javac = new ArrayList<>(List.of(
                java.resolve("bin/javac").toString(),
                "-J-XX:TieredStopAtLevel=1",
                "-proc:none",
                "-cp",
                jars,
                "-d",
                classes.toString()));
        Stream.of(MODULE.resolve("host").toFile().listFiles()).forEach(source -> javac.add(source.toString()));
        Run.of(javac, "").orFail();
        return new JamesInstallation(java, classes + ":" + jars, "Host", ExtensionJar.FOR_JAMES_39);
    }
}
