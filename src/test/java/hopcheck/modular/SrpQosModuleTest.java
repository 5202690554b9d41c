package hopcheck.modular;

import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.Fixtures;
import hopcheck.result.RunResult;
import hopcheck.sim.Run;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** SrpQosNode and spec/protocols/SrpQos.tla must take the same steps against the same script. */
class SrpQosModuleTest {
  @Provide
  Arbitrary<String> settings() {
    return Combinators.combine(
            Arbitraries.of("published", "hardened"),
            Arbitraries.of("add", "max", "min"),
            Arbitraries.of(1, 2),
            Arbitraries.of(
                    "precursor",
                    "duplicates",
                    "list-lengths",
                    "request-mac",
                    "successor",
                    "forward-list",
                    "epsilon",
                    "prefix",
                    "reply-mac")
                .map(check -> "without " + check)
                .injectNull(0.5))
        .as(
            (variant, aggregate, copies, without) ->
                "variant %s; aggregate %s; copies %d; epsilon 3; %s"
                    .formatted(variant, aggregate, copies, without == null ? "" : without));
  }

  @Provide
  Arbitrary<String> relays() {
    return Arbitraries.of(
            "",
            "",
            "",
            "mac forged",
            "query 2",
            "nodes A, M, M",
            "nodes M",
            "nodes A, B",
            "metrics 10",
            "metrics 10, 22",
            "metrics 12, 18",
            "metrics 10, 1",
            "metrics 20, 10, 30",
            "metrics 10, 20, 25")
        .map(edit -> "relay { " + edit + " }")
        .list()
        .ofMinSize(1)
        .ofMaxSize(2)
        .map(all -> String.join("; ", all));
  }

  @Property(tries = 300, seed = "29")
  void bothAcceptAndRejectAlike(
      @ForAll("settings") String settings,
      @ForAll("relays") String request,
      @ForAll("relays") String reply) {
    String text =
        """
        network { S -- A metric 10; A -- M metric 20; M -- B metric 30; B -- T metric 5; A -- B metric 40 delay 9ms; M -- T metric 30 }
        protocol %%s { %s }
        adversary M { on rreq { %s }; on rrep { %s } }
        discover S -> T
        """
            .formatted(settings, request, reply.replace("relay", "relay to A"));
    RunResult java = Run.play(Fixtures.scenario(text.formatted("srp-qos")));
    RunResult module =
        Run.play(Fixtures.scenario(text.formatted("from \"spec/protocols/SrpQos.tla\"")));
    assertThat(Fixtures.routes(module)).isEqualTo(Fixtures.routes(java));
    assertThat(Fixtures.rejections(module)).isEqualTo(Fixtures.rejections(java));
  }
}
