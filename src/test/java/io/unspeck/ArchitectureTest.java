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
        kernel:
        picture:
        files:
        tile: picture kernel
        noise: picture kernel tile
        quality: picture kernel tile files
        filter..: picture kernel tile noise
        media: picture files
        media.live: media
        media.transport: media
        conceal: picture
        media.repair: picture conceal media media.transport
        media.read: picture files media media.live media.transport media.repair
        media.write: picture files media media.live media.read media.transport
        pipeline: picture kernel tile files noise quality filter.. media..
        preview: picture files noise quality media pipeline
        api: picture kernel tile noise quality filter.. media pipeline preview
        lab: picture kernel tile files noise quality filter.. media.. pipeline
        batch: files quality api
        cli: files quality api lab batch
        """)
    void aPackageUsesOnlyThoseBelowIt(String own, @Nullable String others) {
        String[] allowed = Stream.of((own + " api.model " + requireNonNullElse(others, ""))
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
                .resideOutsideOfPackage("io.unspeck.cli")
                .should()
                .accessField(System.class, "out")
                .orShould()
                .accessField(System.class, "err")
                .orShould()
                .callMethod(System.class, "exit", int.class)
                .check(PRODUCT);
    }
}
