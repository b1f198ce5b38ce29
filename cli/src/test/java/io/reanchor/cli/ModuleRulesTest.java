package io.reanchor.cli;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import io.reanchor.stream.StreamApp;
import java.time.Instant;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ModuleRulesTest {
    private static final String[] INGEST = {"io.reanchor.console.ingest..", "io.reanchor.console.secret.."};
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
                .layer("ingest")
                .definedBy(INGEST)
                .layer("console")
                .definedBy(resideInAPackage("io.reanchor.console..").and(resideOutsideOfPackages(INGEST)))
                .layer("connect")
                .definedBy("io.reanchor.connect..")
                .layer("simulation")
                .definedBy("io.reanchor.simulation..")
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
                .whereLayer("simulation")
                .mayOnlyAccessLayers("model", "schemas", "stream-app", "solver-worker", "load-generator")
                .whereLayer("ingest")
                .mayOnlyAccessLayers("model")
                .whereLayer("console")
                .mayOnlyAccessLayers("model", "schemas", "ingest")
                .whereLayer("connect")
                .mayOnlyAccessLayers("model", "schemas", "ingest")
                .check(PRODUCT);
    }

    /**
     * An entry point assembles the packages below its own, and they use its neighbours. Release 0.1.0 made all of
     * these public where they are, so only what the entry points themselves use is left out.
     */
    @Test
    void noPackagesDependOnEachOtherInACircle() {
        slices().matching("io.reanchor.(**)")
                .should()
                .beFreeOfCycles()
                .ignoreDependency(belongToAnyOf(Reanchor.class, StreamApp.class), alwaysTrue())
                .check(PRODUCT);
    }

    @Test
    void theClassesOfARegionDependOnEachOtherInOneDirection() {
        SliceAssignment byClass = new SliceAssignment() {
            @Override
            public SliceIdentifier getIdentifierOf(JavaClass type) {
                return type.getPackageName().equals("io.reanchor.stream.region")
                        ? SliceIdentifier.of(type.getName().split("\\$", 2)[0])
                        : SliceIdentifier.ignore();
            }

            @Override
            public String getDescription() {
                return "a region's classes";
            }
        };
        slices().assignedFrom(byClass).should().beFreeOfCycles().check(PRODUCT);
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
