package hopcheck.protocol.gtsr;

import hopcheck.game.Method;
import hopcheck.network.Network;
import hopcheck.protocol.Deployment;
import hopcheck.protocol.Protocol;
import hopcheck.protocol.Settings;
import hopcheck.protocol.Vocabulary;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.util.List;
import java.util.Map;

/** GTSR and its baselines: their words in the scenario language. */
public sealed interface Gtsr extends Protocol {
  /** The paper's two games. */
  record Games() implements Gtsr {
    @Override
    public Method method() {
      return Method.FAST;
    }
  }

  /** Evenly among the next hops on shortest paths. */
  record Ecmp() implements Gtsr {
    @Override
    public Method method() {
      return Method.ECMP;
    }
  }

  /** One shortest path. */
  record ShortestPath() implements Gtsr {
    @Override
    public Method method() {
      return Method.SHORTEST;
    }
  }

  Method method();

  @Override
  default Vocabulary vocabulary() {
    return new Vocabulary(
        switch (method()) {
          case ECMP -> "ecmp";
          case SHORTEST -> "shortest-path";
          case FAST, LP -> "gtsr";
        },
        Options.settingsOf(method()),
        List.of(),
        List.of(),
        Words.of(Property.values()),
        List.of(Advert.KIND),
        List.of("target"),
        List.of("cost"));
  }

  @Override
  default Deployment deploy(Settings settings, Network network, long seed) {
    return new GtsrDeployment(Options.of(settings, method()), network, seed);
  }

  @Override
  default List<String> properties(Settings settings) {
    return Options.of(settings, method()).properties().stream().map(Words::of).toList();
  }

  @Override
  default Map<String, Dimension> figures() {
    return Map.of(
        GtsrMonitor.ROUNDS,
        Dimension.NUMBER,
        GtsrMonitor.CAPTURED,
        Dimension.FRACTION,
        GtsrMonitor.EXPOSURE + 1,
        Dimension.FRACTION,
        GtsrMonitor.EXPOSURE + 2,
        Dimension.FRACTION,
        GtsrMonitor.EXPOSURE + 3,
        Dimension.FRACTION);
  }

  @Override
  default boolean keepsTables() {
    return true;
  }
}
