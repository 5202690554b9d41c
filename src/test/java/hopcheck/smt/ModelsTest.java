package hopcheck.smt;

import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.Fixtures;
import hopcheck.formula.Formula;
import hopcheck.formula.Sort;
import hopcheck.network.ConnectedNetworks;
import hopcheck.network.NodeId;
import hopcheck.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The parts of the solver's models, each against something outside them. */
class ModelsTest {
  

  static Deadline patient() {
    return new Deadline(Duration.ofHours(1), line -> {});
  }

  

  

  /** Sequence A001187 of the OEIS, and for two choices on each link a count one by one. */
  @ParameterizedTest
  @CsvSource({"2, 1, 1", "4, 1, 38", "5, 1, 728", "7, 1, 1866256", "9, 1, 66296291072", "3, 2, 20"})
  void aFamilyIsCountedWithoutListingIt(int nodes, int choices, long networks) {
    assertThat(ConnectedNetworks.count(nodes, choices)).isEqualTo(networks);
  }

  @Property(tries = 40, seed = "15")
  void aSequenceOfUnknownsBehavesAsAList(
      @ForAll @Size(max = 4) List<@IntRange(max = 3) Integer> list,
      @ForAll @IntRange(max = 3) int item) {
    Sort sort = Sort.upTo(3);
    Sequence unknown = Sequence.unknown("list", sort, 4);
    Sequence longer = unknown.append(sort.of(item));
    List<Integer> expected = new ArrayList<>(list);
    expected.add(item);
    Formula agrees =
        Formula.and(
            longer.is(sequence(sort, expected)),
            longer.last().is(item),
            longer.front().is(unknown),
            unknown.contains(sort.of(item)).is(Formula.of(list.contains(item))),
            longer.isDistinct().is(Formula.of(Set.copyOf(expected).size() == expected.size())));
    try (Deadline deadline = patient();
        Z3 z3 = new Z3(deadline)) {
      z3.add(unknown.is(sequence(sort, list)));
      assertThat(z3.solveAlone(agrees)).isPresent();
      assertThat(z3.solveAlone(Formula.not(agrees))).isEmpty();
    }
  }

  private static Sequence sequence(Sort sort, List<Integer> items) {
    return Sequence.of(sort, items.stream().map(item -> sort.of(item)).toList());
  }

  
}
