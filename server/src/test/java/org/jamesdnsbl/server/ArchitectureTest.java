package org.jamesdnsbl.server;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses OURS = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .withImportOption(place -> !place.contains("harness")
                    && !place.contains("/org/apache/james/james-server-mailets/")
                    && !place.contains("/org/apache/james/apache-mailet-"))
            .importPackages("org.jamesdnsbl", "org.apache.james.transport");

    @Test
    void dependenciesPointOneWay() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("core")
                .definedBy("org.jamesdnsbl.core..")
                .layer("adapter")
                .definedBy("org.jamesdnsbl.adapter..")
                .layer("hooks")
                .definedBy("org.jamesdnsbl.hooks..")
                .layer("matchers")
                .definedBy("org.jamesdnsbl.matchers..", "org.apache.james.transport.matchers")
                .layer("mailets")
                .definedBy("org.jamesdnsbl.mailets..", "org.apache.james.transport.mailets")
                .layer("admin")
                .definedBy("org.jamesdnsbl.admin..")
                .layer("server")
                .definedBy("org.jamesdnsbl.server..")
                .whereLayer("core")
                .mayNotAccessAnyLayer()
                .whereLayer("adapter")
                .mayOnlyAccessLayers("core")
                .whereLayer("hooks")
                .mayOnlyAccessLayers("adapter", "core")
                .whereLayer("matchers")
                .mayOnlyAccessLayers("adapter", "core")
                .whereLayer("mailets")
                .mayOnlyAccessLayers("adapter", "core")
                .whereLayer("admin")
                .mayOnlyAccessLayers("adapter", "core")
                .check(OURS);
    }

    /** mime4j, jSPF and jDKIM share James's package, but are libraries of their own. */
    @Test
    void coreKnowsNoJamesType() {
        noClasses()
                .that()
                .resideInAPackage("org.jamesdnsbl.core..")
                .should()
                .dependOnClassesThat()
                .haveNameMatching(
                        "(org\\.apache\\.james\\.(?!mime4j|jspf|jdkim)|org\\.apache\\.mailet\\.|javax\\.mail\\.).*")
                .check(OURS);
    }

    @Test
    void packagesFormNoCycle() {
        slices().matching("org.jamesdnsbl.(*).(*)..").should().beFreeOfCycles().check(OURS);
    }

    @Test
    void everyPackageIsNullMarked() {
        assertThat(OURS.stream()
                        .map(type -> type.getPackage())
                        .distinct()
                        .filter(found -> !found.isAnnotatedWith(NullMarked.class))
                        .map(found -> found.getName()))
                .isEmpty();
    }
}
