package hopcheck.tla;

import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.text.Source;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** TLC as a calculator, for the tests of other packages. */
public final class Evaluated {
  private Evaluated() {}

  /** The claims that TLC does not find true. They can use module Terms and the definitions. */
  public static List<String> falseAmong(
      List<String> claims, String definitions, Map<String, String> modules) {
    Map<String, String> files = new HashMap<>();
    modules.forEach((name, text) -> files.put(name + ".tla", text));
    for (String name : List.of("Protocol.tla", "Terms.tla")) {
      files.put(name, Source.resource(Evaluated.class, "/spec/" + name));
    }
    String assumptions =
        IntStream.range(0, claims.size())
            .mapToObj(
                i -> "ASSUME IF %s THEN PrintT(\"<<%d>>\") ELSE TRUE\n".formatted(claims.get(i), i))
            .collect(Collectors.joining());
    files.put(
        "MCRun.tla",
        Cases.module(
            "MCRun",
            "Terms, FiniteSets",
            definitions + "\n" + assumptions + "VARIABLE x\nInit == x = 0\nNext == UNCHANGED x\n"));
    files.put("MCRun.cfg", "INIT Init NEXT Next\n");
    Printed printed = new Printed();
    assertThat(Tlc.run(files, List.of(), TlcOptions.DEFAULT, printed).cutShort()).isEmpty();
    return IntStream.range(0, claims.size())
        .filter(i -> !printed.values.contains("<<" + i + ">>"))
        .mapToObj(claims::get)
        .toList();
  }
}
