package hopcheck;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
  private static final JavaClasses MAIN =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("hopcheck");

  @ParameterizedTest
  @CsvSource({
    "text, ''",
    "crypto, ''",
    "network, text",
    "game, text network",
    "protocol, text network crypto game",
    "scenario, text network protocol",
    "sim, text network game protocol scenario",
    "smt, text network protocol scenario sim",
    "tla, text network protocol scenario sim smt",
    "sweep, text network protocol scenario sim",
    "report, text network game protocol scenario sim smt tla sweep",
    "api, text network game protocol scenario sim report"
  })
  void aPackageUsesOnlyThoseBelowIt(String name, String allowed) {
    Set<String> usable = new HashSet<>(List.of(allowed.split(" ", -1)));
    usable.add(name);
    noClasses()
        .that()
        .resideInAPackage("hopcheck." + name + "..")
        .should()
        .dependOnClassesThat(
            ours(
                "are not in " + usable,
                c -> !usable.contains(c.getPackageName().split("\\.", -1)[1])))
        .check(MAIN);
  }

  @Test
  void nothingOutsideAProtocolKnowsIt() {
    slices().matching("hopcheck.protocol.(*)..").should().notDependOnEachOther().check(MAIN);
    classes()
        .that()
        .resideInAPackage("hopcheck.protocol.*")
        .should()
        .onlyHaveDependentClassesThat()
        .resideInAPackage("hopcheck.protocol.*")
        .check(MAIN);
  }

  /** Or its native code would load in commands that do not need it. */
  @Test
  void oneClassUsesZ3() {
    noClasses()
        .that()
        .haveNameNotMatching("hopcheck\\.smt\\.Z3(\\$.*)?")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("com.microsoft.z3..")
        .check(MAIN);
  }

  @Test
  void reportsReadResultsAndRunNothing() {
    noClasses()
        .that()
        .resideInAPackage("hopcheck.report")
        .should()
        .accessClassesThat(
            ours(
                "do work",
                c ->
                    c.getPackageName().matches(".*\\.(sim|smt|tla|scenario|sweep)")
                        && !c.isRecord()
                        && !c.isEnum()))
        .check(MAIN);
  }

  @Test
  void nodeLogicHasNoClockThreadOrFiles() {
    noClasses()
        .that()
        .resideInAPackage("hopcheck.protocol..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            "java\\.(lang\\.(System|Thread)|time\\.(Clock|Instant)|net\\..*|nio\\.file\\..*|util\\.concurrent\\..*)")
        .check(MAIN);
  }

  private static DescribedPredicate<JavaClass> ours(String text, Predicate<JavaClass> test) {
    return DescribedPredicate.describe(
        text,
        c -> c.getPackageName().startsWith("hopcheck.") && test.test(c.getBaseComponentType()));
  }
}
