package hopcheck.smt;

import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.network.ConnectedNetworks;
import java.time.Duration;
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
}
