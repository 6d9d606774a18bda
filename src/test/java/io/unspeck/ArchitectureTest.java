package io.unspeck;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static java.util.Objects.requireNonNullElse;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.unspeck");

    @ParameterizedTest
    @CsvSource(delimiter = ':', textBlock = """
        api.model:
        diagnosis: picture
        kernel:
        picture:
        files:
        tile: picture kernel
        score: picture kernel tile
        report: picture files score
        filter.raster: picture
        filter.step: picture kernel tile
        filter.motion: picture kernel tile filter.step
        filter.net: picture kernel tile filter.step filter.motion
        filter.impulse: picture kernel tile filter.step filter.motion filter.papers
        filter.defect: picture kernel tile filter.step filter.motion filter.net
        filter.grain: picture kernel tile filter.step filter.motion
        filter.compression: picture kernel tile filter.step filter.motion filter.net
        filter.lasting: picture kernel tile filter.step filter.motion
        filter.flicker: picture kernel tile filter.step filter.lasting
        filter.scratch: picture kernel tile filter.step filter.lasting
        filter.pattern: picture kernel tile filter.step filter.lasting
        filter.jitter: picture kernel tile filter.step filter.lasting
        filter.papers: picture kernel tile filter
        filter..: picture kernel tile
        simulate: picture media
        train: picture kernel tile filter.. media simulate lab
        media: picture files
        media.live: media
        media.network: files media
        media.loss.transport: media
        media.loss.conceal: picture
        media.loss: picture media.loss.conceal media media.loss.transport
        media.read: picture files media media.live media.network media.loss.transport media.loss
        media.write: picture files media media.live media.network media.read media.loss.transport
        parts: picture files report media media.read media.write
        pipeline: parts picture kernel tile files score report filter.. media.. simulate
        preview: picture files score report media pipeline simulate
        api: parts picture kernel tile score report filter.. media pipeline preview simulate
        lab: picture kernel tile files score report filter.. media.. pipeline simulate
        batch: parts files score report api
        cli: parts files score report api lab batch
        """)
    void aPackageUsesOnlyThoseBelowIt(String own, @Nullable String others) {
        String[] allowed = Stream.of((own + " api.model diagnosis " + requireNonNullElse(others, ""))
                        .strip()
                        .split(" "))
                .map(name -> "io.unspeck." + name)
                .toArray(String[]::new);
        classes()
                .that()
                .resideInAPackage("io.unspeck." + own)
                .should()
                .onlyDependOnClassesThat(JavaClass.Predicates.resideInAnyPackage(allowed)
                        .or(JavaClass.Predicates.resideOutsideOfPackage("io.unspeck..")))
                .check(PRODUCT);
    }

    @Test
    void onlyKernelsUseVectors() {
        noClasses()
                .that()
                .resideOutsideOfPackage("io.unspeck.kernel")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("jdk.incubator.vector")
                .check(PRODUCT);
    }

    /** Those overloads check the number's range on a path that, if compiled before it is profiled, boxes the vector. */
    @Test
    void noKernelPassesALongToAVector() {
        noClasses()
                .should()
                .callMethodWhere(DescribedPredicate.describe(
                        "a vector method takes a long",
                        call -> call.getTargetOwner().getPackageName().equals("jdk.incubator.vector")
                                && call.getTarget().getRawParameterTypes().stream()
                                        .anyMatch(type -> type.isEquivalentTo(long.class))))
                .check(PRODUCT);
    }

    @Test
    void onlyMediaUsesNativeLibraries() {
        noClasses()
                .that()
                .resideOutsideOfPackages("io.unspeck.media..", "io.unspeck.api")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.bytedeco..")
                .check(PRODUCT);
        noClasses()
                .that()
                .resideInAPackage("io.unspeck.api")
                .should()
                .dependOnClassesThat()
                .haveNameMatching("org\\.bytedeco\\.(?!javacv\\.Frame$).*")
                .check(PRODUCT);
    }

    @Test
    void onlyTheCommandLinePrintsOrExits() {
        noClasses()
                .that()
                .resideOutsideOfPackages("io.unspeck.cli", "io.unspeck.train")
                .should()
                .accessField(System.class, "out")
                .orShould()
                .accessField(System.class, "err")
                .orShould()
                .callMethod(System.class, "exit", int.class)
                .check(PRODUCT);
    }
}
