package hopcheck.search;

import static hopcheck.Fixtures.srpQos;
import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.Fixtures;
import hopcheck.Thorough;
import hopcheck.engine.Systems;
import hopcheck.harness.Credential;
import hopcheck.harness.Credentials;
import hopcheck.harness.Deployment;
import hopcheck.harness.TransitionSystem;
import hopcheck.harness.Value;
import hopcheck.scenario.Scenario;
import hopcheck.tla.TlcOptions;
import hopcheck.trace.Recorder;
import hopcheck.trace.Trace;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Execution(ExecutionMode.CONCURRENT)
class ConformanceTest {
  private static final String KITE =
      "S -- A -- M -- B -- T metric 40; S -- M metric 70; M -- T metric 9";
  private static final String HOSTILE = "adversary M { requests 3; replies 3 }";

  @Thorough
  @Test
  void srpQosTracesAndBehavioursAgreeAndCoverEverything() {
    List<Scenario> scenarios =
        List.of(
            srpQos(KITE, "", HOSTILE),
            srpQos(
                KITE,
                "aggregate max; variant hardened; error 0.5; measurement random",
                "adversary M { can aim; can repeat }"),
            srpQos(
                "S -- M -- A -- N -- T -- M metric 0.9",
                "aggregate product; epsilon 0.1; copies 2",
                "adversary M, N { can collude }"),
            srpQos(
                "S -- M -- N -- T loss 5%; S -- A -> N metric 3",
                "aggregate min; copies 2 per neighbour",
                "adversary M, N { requests 3 }; at 1s link N -- T down; at 2s discover S -> T; at 3s link N -- T up"),
            Fixtures.scenario(
                "every connected network of 4 nodes; adversary at any node; discover S -> T; protocol srp-qos { without duplicates, list-lengths, successor, reply-mac }"));
    assertAgreement(scenarios);
  }

  @Test
  void soDoPlainSrps() {
    String outage = "; at 1s link N -- T down; at 2s discover S -> T; at 3s link N -- T up";
    assertAgreement(
        List.of(
            Fixtures.discovery(
                "srp", KITE, "", "adversary M { requests 3; replies 3; can repeat; can aim }"),
            Fixtures.discovery(
                "srp",
                "S -- M -- N -- T loss 5%; S -- A -- N",
                "",
                "adversary M, N { requests 3; replies 3 }" + outage)));
  }

  @Thorough
  @Test
  void soDoDvSrps() {
    assertAgreement(
        List.of(
            dvSrp(KITE, "replies 1", HOSTILE),
            dvSrp(
                KITE,
                "variant hardened; origin signature; max-nodes 4",
                "adversary M { can aim; can repeat }"),
            dvSrp(
                "S -- M -- A -- N -- T -- M",
                "variant hardened; chain-length 2; commit-every 2",
                "adversary M, N { can collude; requests 3 }; at 1s discover S -> T; at 2s discover T -> S"),
            dvSrp(
                "S -- M -- N -- T loss 5%; S -- A -> N",
                "",
                "adversary M, N { requests 3 }; at 1s link N -- T down; at 2s discover S -> T; at 3s link N -- T up"),
            Fixtures.scenario(
                "every connected network of 4 nodes; adversary at any node; discover S -> T; protocol dv-srp { without request-count, request-chain, reply-chain, origin, reply-mac }")));
  }

  @Thorough
  @Test
  void soDoStrictAdversaries() {
    String two = "adversary M, N { independence strict; requests 3; replies 3 }";
    String ring = "S -- M -- A -- N -- T; M -- N";
    assertThat(
            agreement(
                Fixtures.EXHAUSTIVE ? 200 : 15,
                List.of(srpQos(ring, "", two), dvSrp(ring, "", two))))
        .contains("send");
  }

  /** Conformance covers a move only if the random adversaries make it. */
  @ParameterizedTest
  @CsvSource({"srp, ''", "srp-qos, ''", "dv-srp, 'without origin, route-length, reply-chain'"})
  void randomAdversariesMoveCredentialsAndRestoreFields(String protocol, String settings) {
    Scenario scenario =
        Fixtures.discovery(protocol, "S -- M -- A -- N -- T", settings, "adversary M, N");
    Deployment deployment = scenario.deploy();
    Credential mac = deployment.credentials().get(deployment.credentials().size() - 1);
    Set<String> seen = new HashSet<>();
    for (int seed = 0; seed < 3000 && seen.size() < 2; seed++) {
      Set<Value> heardValid = new HashSet<>();
      TransitionSystem system = Systems.start(scenario, deployment);
      List<Trace.State> states = new ArrayList<>();
      Recorder.attach(system.execution(), scenario, states);
      system.playAtRandom(new SplittableRandom(seed));
      for (Trace.State state : states) {
        for (Value frame : state.shared().get("outcome").get("sent").elements()) {
          Value.Fields packet = (Value.Fields) frame.get("packet");
          Value term = packet.get(mac.field());
          String sender = frame.get("sender").toString();
          if (Credentials.isGenuine(term) && !term.get("kind").equals(packet.get("kind"))) {
            seen.add("moved to another kind of packet");
          } else if (mac.fits(packet) && sender.equals("A")) {
            heardValid.add(term);
          } else if (mac.fits(packet)
              && sender.equals("M")
              && frame.get("to").elements().size() == 1
              && !heardValid.contains(term)) {
            seen.add("restored");
          }
        }
      }
    }
    assertThat(seen).hasSize(2);
  }

  @Thorough
  @ParameterizedTest
  @ValueSource(strings = {"aodv", "s-aodv", "aran"})
  void soDoTheBaselines(String protocol) {
    Scenario scenario =
        Fixtures.discovery(
            protocol,
            "S -- A -- M -- B -- T; S -- M; A -- B loss 5%",
            "",
            "adversary M { can spoof; can repeat }; at 1s discover S -> T; at 2s discover T -> S");
    assertThat(agreement(Fixtures.EXHAUSTIVE ? 100 : 15, List.of(scenario)))
        .contains("receive", "send", "ignored");
  }

  @Thorough
  @Test
  void soDoTheTimedProtocols() {
    String ties =
        "S -- A -- M -- B -- T metric 0.5 delay 0ms; S -- M metric 0.25; M -- T metric 0.2 loss 5%; A -> B metric 1";
    String again = "; at 5ms link M -- B down; at 20ms discover S -> T; at 30ms link M -- B up";
    Set<String> covered =
        agreement(
            Fixtures.EXHAUSTIVE ? 60 : 15,
            List.of(
                Fixtures.discovery(
                    "delay-ordered",
                    ties,
                    "threshold 1.2; cap 9ms; legacy A; drift 10%; fast B",
                    "adversary M { can repeat; can aim }"),
                Fixtures.discovery(
                    "delay-ordered",
                    ties,
                    "kind reliability; mapping log; timing global; resolution 1ms",
                    "adversary M, A { requests 1 }" + again),
                Fixtures.discovery(
                    "delay-ordered",
                    KITE,
                    "timing local; scale 1ms",
                    "adversary A, B { can collude }"),
                Fixtures.discovery("better-requests", ties, "kind flow", HOSTILE),
                Fixtures.discovery("dsr", ties, "", HOSTILE),
                Fixtures.discovery("best-reply", ties, "wait 1ms", HOSTILE),
                srpQos(ties, "ordering delay; copies 2", HOSTILE + again),
                srpQos(
                    KITE,
                    "ordering delay; timing global; aggregate min; copies 1 per neighbour; variant hardened",
                    HOSTILE)));
    assertThat(covered).contains("tick", "wake", "settle", "lose", "threshold", "stale-query");
  }

  @Thorough
  @Test
  void soDoesGtsr() {
    String uneven =
        "S -- A -- T; S -- M -- T penalty 30 loss 5%; A -- M metric 2 scan 0; S -> T; S scan 20%";
    String flap = "; at 1s link A -- T down; at 2s discover A -> S; at 3s link A -- T up";
    Set<String> covered =
        agreement(
            Fixtures.EXHAUSTIVE ? 40 : 5,
            List.of(
                Fixtures.discovery(
                    "gtsr",
                    uneven,
                    "game online; failures 1; judge always; resolution 0.01",
                    "adversary M { can aim; can repeat }" + flap),
                Fixtures.discovery(
                    "gtsr",
                    KITE,
                    "game online; resolution 0.001",
                    "adversary M, B; at 1s link S -> A down"),
                Fixtures.discovery(
                    "gtsr",
                    "S -- A -- T; S -- M -- T; A -- M",
                    "epsilon 1; failures 1",
                    "adversary M" + flap),
                Fixtures.discovery(
                    "ecmp",
                    "S -- A -- T; S -- M -- T",
                    "recompute never",
                    "at 1s link A -- T down"),
                Fixtures.discovery(
                    "gtsr",
                    "S -- A -- T; S -- B metric 2; B -- T; S -- T scan 0 metric 18",
                    "game online; resolution 1",
                    "")));
    assertThat(covered).contains("wake", "settle", "lose", "send", "link-up", "ignored");
  }

  @Thorough
  @Test
  void soDoesFlowConservation() {
    assertThat(
            agreement(
                Fixtures.EXHAUSTIVE ? 30 : 15,
                List.of(
                    Fixtures.discovery(
                        "flow-conservation",
                        "S -- A -- M -- T; S -- M",
                        "",
                        "adversary M { can duplicate; can misroute; adverts 4 }"),
                    Fixtures.discovery(
                        "flow-conservation",
                        "S -- M -- T -- X -- S; M -- X",
                        "packets 5",
                        "adversary M { adverts 4 }; at 1s link M -- X up; at 2s link M -- T down; at 3s link M -- T up; at 4s link S -- M down"),
                    Fixtures.discovery(
                        "flow-conservation",
                        "S -- M -- T",
                        "variant published",
                        "adversary M { adverts 4 }"),
                    Fixtures.discovery(
                        "flow-conservation",
                        "S -- A -- M -- N -- T; S -- B -- A",
                        "without advert-signature, slack; packets 3",
                        "adversary M, N; discover T -> B"))))
        .contains(
            "claim",
            "drop",
            "duplicate",
            "misroute",
            "drain",
            "forge",
            "node-balance",
            "link-balance",
            "silence",
            "advert-signature");
  }

  /** The Java, TLC and the solver all three, with the powers that bear on who sent a frame. */
  @Thorough
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          srp | network { S -- A -- M -- T; M -- B -- T } | adversary M { can spoof }
          srp-qos { copies 2 } | network { S -- A -- M -- T; S -- M metric 3 } | adversary M { can spoof; can aim }
          srp-qos { aggregate max; without prefix } | every connected network of 4 nodes { metric 2 or 9 } | adversary M, N
          dv-srp { variant hardened } | network { S -- A -- M -- T; S -- M } | adversary M { can spoof }
          dv-srp { without blacklist } | network { S -- M -- N -- T; S -- N loss 0.1 } | adversary M, N { can collude }
          """)
  void theSolverCanAcceptEveryRouteOfTheRuns(String protocol, String network, String adversaries) {
    Scenario scenario =
        Fixtures.scenario(
            "%s; protocol %s; %s; discover S -> T".formatted(network, protocol, adversaries));
    ConformResult result =
        new Conformance(scenario, TlcOptions.DEFAULT)
            .withSolver()
            .random(Fixtures.EXHAUSTIVE ? 300 : 30);
    assertThat(result.failures()).isEmpty();
    assertThat(result.solver().orElseThrow().routes()).isPositive();
    assertThat(result.solver().orElseThrow().missing()).isEmpty();
  }

  private static Scenario dvSrp(String network, String settings, String rest) {
    return Fixtures.discovery("dv-srp", network, settings, rest);
  }

  private static void assertAgreement(List<Scenario> scenarios) {
    assertThat(agreement(Fixtures.EXHAUSTIVE ? 200 : 20, scenarios))
        .containsAll(scenarios.get(0).vocabulary().reasons())
        .contains("discover", "receive", "send", "lose", "link-up", "link-down", "ignored");
  }

  /** Returns the actions and verdicts that the traces cover. */
  private static Set<String> agreement(int runs, List<Scenario> scenarios) {
    Set<String> covered = new HashSet<>();
    for (Scenario scenario : scenarios) {
      ConformResult result = new Conformance(scenario, TlcOptions.DEFAULT).random(runs);
      assertThat(result.failures()).isEmpty();
      assertThat(
              List.of(result.accepted(), result.replayed(), result.corrupted(), result.rejected()))
          .containsExactly(runs, runs, runs * 2 / 5, runs * 2 / 5);
      assertThat(result.ok()).isTrue();
      covered.addAll(result.coverage().keySet());
    }
    return covered;
  }
}
