package hopcheck.harness.gtsr;

import hopcheck.game.Method;
import hopcheck.harness.Deployment;
import hopcheck.harness.Protocol;
import hopcheck.harness.ProtocolProvider;
import hopcheck.harness.Settings;
import hopcheck.harness.Vocabulary;
import hopcheck.network.Network;
import hopcheck.protocol.gtsr.Advert;
import hopcheck.protocol.gtsr.Policies;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.util.List;
import java.util.Map;

/** Provides game-theoretic stochastic routing (GTSR) and its baselines, ECMP and shortest path. */
public final class Gtsr implements ProtocolProvider {
  @Override
  public List<Protocol> protocols() {
    return List.of(
        new ByMethod("gtsr", Method.FAST),
        new ByMethod("ecmp", Method.ECMP),
        new ByMethod("shortest-path", Method.SHORTEST));
  }

  private record ByMethod(String name, Method method) implements Protocol {
    @Override
    public Vocabulary vocabulary() {
      return new Vocabulary(
          name,
          GtsrSettings.settingsOf(method),
          List.of(),
          List.of(),
          Words.of(GtsrSettings.Property.values()),
          List.of(Advert.KIND),
          GtsrSchema.FIELDS);
    }

    @Override
    public Deployment deploy(Settings settings, Network network, long seed) {
      GtsrSettings options = GtsrSettings.of(settings, method);
      return new GtsrDeployment(
          options,
          network,
          seed,
          new GtsrSchema(options, network),
          new Policies(options.terms(), method, network));
    }

    @Override
    public List<String> properties(Settings settings) {
      return GtsrSettings.of(settings, method).properties().stream().map(Words::of).toList();
    }

    @Override
    public Map<String, Dimension> figures() {
      return GtsrMonitor.FIGURES;
    }

    @Override
    public boolean keepsTables() {
      return true;
    }
  }
}
