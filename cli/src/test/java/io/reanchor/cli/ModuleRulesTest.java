package io.reanchor.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Instant;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ModuleRulesTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.reanchor");

    @Test
    void theServicesKnowEachOtherOnlyThroughTopics() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("model")
                .definedBy("io.reanchor.model..")
                .layer("schemas")
                .definedBy("io.reanchor.schemas..", "io.reanchor.avro..")
                .layer("stream-app")
                .definedBy("io.reanchor.stream..")
                .layer("solver-worker")
                .definedBy("io.reanchor.solver..")
                .layer("load-generator")
                .definedBy("io.reanchor.load..")
                .layer("console")
                .definedBy("io.reanchor.console..")
                .layer("cli")
                .definedBy("io.reanchor.cli..")
                .whereLayer("model")
                .mayNotAccessAnyLayer()
                .whereLayer("schemas")
                .mayOnlyAccessLayers("model")
                .whereLayer("stream-app")
                .mayOnlyAccessLayers("model", "schemas")
                .whereLayer("solver-worker")
                .mayOnlyAccessLayers("model", "schemas")
                .whereLayer("load-generator")
                .mayOnlyAccessLayers("model", "schemas")
                .whereLayer("console")
                .mayOnlyAccessLayers("model", "schemas")
                .check(PRODUCT);
    }

    @Test
    void theModelNeedsNoKafkaAndNoSolverLibrary() {
        noClasses()
                .that()
                .resideInAPackage("io.reanchor.model..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.kafka..", "org.apache.avro..", "ai.timefold..", "com.google.ortools..")
                .check(PRODUCT);
    }

    @Test
    void theLogicOfDevicesAndRegionsRunsWithoutKafka() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        "io.reanchor.stream.device..", "io.reanchor.stream.region..", "io.reanchor.stream.policy..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.apache.kafka..")
                .check(PRODUCT);
    }

    @Test
    void theLogicOfDevicesAndRegionsReadsNoClock() {
        noClasses()
                .that()
                .resideInAPackage("io.reanchor.stream..")
                .should()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callMethod(Instant.class, "now")
                .check(PRODUCT);
    }

    @Test
    void classesAreNamedForTheirJob() {
        classes().should().haveNameNotMatching(".*(Util|Utils|Manager|Helper)").check(PRODUCT);
    }

    @Test
    void everyPackageIsCheckedForNulls() {
        assertThat(PRODUCT.stream().map(JavaClass::getPackage).distinct())
                .filteredOn(each -> !each.getName().equals("io.reanchor.avro"))
                .isNotEmpty()
                .allMatch(each -> each.isAnnotatedWith(NullMarked.class));
    }
}
