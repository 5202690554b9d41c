package hopcheck;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import hopcheck.text.Source;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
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
    "node, text network crypto",
    "protocol, network crypto game node",
    "formula, ''",
    "term, text network crypto node",
    "module, text network formula term",
    "harness, text network crypto game node protocol term module",
    "modular, text network crypto node formula term module harness",
    "scenario, text network node term module harness modular",
    "result, text network game node harness scenario",
    "engine, text network crypto node harness scenario result",
    "trace, text network node harness scenario engine",
    "sim, text network game node harness scenario result engine trace",
    "smt, text network node formula term module harness scenario result engine trace sim",
    "tla, text network node term module harness scenario result engine trace sim",
    "search, text network node harness scenario result engine trace sim smt tla",
    "sweep, text network node harness scenario result sim",
    "report, text network game node harness scenario result trace sim smt search sweep",
    "api, text network game node harness scenario result sim tla search report"
  })
  void aPackageUsesOnlyThoseListedForIt(String name, String allowed) {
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
  void onlyAProtocolsOwnHarnessKnowsIt() {
    slices().matching("hopcheck.protocol.(*)..").should().notDependOnEachOther().check(MAIN);
    slices().matching("hopcheck.harness.(*)..").should().notDependOnEachOther().check(MAIN);
    classes()
        .that()
        .resideInAPackage("hopcheck.protocol.*")
        .should()
        .onlyHaveDependentClassesThat()
        .resideInAnyPackage("hopcheck.protocol.*", "hopcheck.harness.*")
        .check(MAIN);
    classes()
        .that()
        .resideInAPackage("hopcheck.harness.*")
        .should()
        .onlyHaveDependentClassesThat()
        .resideInAPackage("hopcheck.harness.*")
        .check(MAIN);
  }

  @Test
  void everyPublicTypeHasAComment() throws IOException {
    Pattern undocumented = Pattern.compile("(?m)(?<!\\*/)\\n\\n(@.*\\n)*public ");
    assertThat(Fixtures.files("src/main/java", ".java"))
        .isNotEmpty()
        .noneMatch(file -> undocumented.matcher(Source.read(file).text()).find());
    assertThat("import a.B;\n\npublic class C {}").containsPattern(undocumented);
  }

  /** A protocol's nodes, and the API, repeat a few names with the same meaning, such as Message. */
  @Test
  void noOtherTypeHasTheNameOfAFile() {
    Map<String, List<JavaClass>> byName =
        MAIN.stream()
            .filter(
                c ->
                    !c.isAnonymousClass()
                        && !c.getPackageName()
                            .matches("hopcheck\\.(api|node|protocol\\..*|.*grammar)"))
            .filter(c -> !c.getSimpleName().equals("package-info"))
            .collect(Collectors.groupingBy(JavaClass::getSimpleName));
    assertThat(
            byName.values().stream()
                .filter(
                    same -> same.size() > 1 && same.stream().anyMatch(JavaClass::isTopLevelClass)))
        .isEmpty();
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
                    c.getPackageName()
                            .matches(".*\\.(engine|trace|sim|smt|tla|search|scenario|sweep)")
                        && !c.isRecord()
                        && !c.isEnum()))
        .check(MAIN);
  }

  @Test
  void nodeLogicHasNoClockThreadOrFiles() {
    noClasses()
        .that()
        .resideInAnyPackage("hopcheck.node", "hopcheck.protocol..")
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
