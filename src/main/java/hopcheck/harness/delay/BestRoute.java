package hopcheck.harness.delay;

import hopcheck.harness.Deployment;
import hopcheck.harness.NodeChoice;
import hopcheck.harness.Optimality;
import hopcheck.harness.Protocol;
import hopcheck.harness.ProtocolProvider;
import hopcheck.harness.Route;
import hopcheck.harness.Setting;
import hopcheck.harness.Settings;
import hopcheck.harness.Vocabulary;
import hopcheck.module.ModuleFiles;
import hopcheck.network.Attribute;
import hopcheck.network.Network;
import hopcheck.node.Guard;
import hopcheck.protocol.delay.Delays;
import hopcheck.protocol.delay.Parameters;
import hopcheck.protocol.delay.Strategy;
import hopcheck.protocol.delay.Weights;
import hopcheck.text.BadValue;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * Provides the protocols that look for the best route by a metric. docs/delay-ordered.md compares
 * them.
 */
public final class BestRoute implements ProtocolProvider {
  @Override
  public List<Protocol> protocols() {
    return Stream.of(Strategy.values()).<Protocol>map(ByStrategy::new).toList();
  }

  private record ByStrategy(Strategy strategy) implements Protocol {
    @Override
    public Settings withDefaults(Settings settings, List<Network> networks) {
      Attribute using = settings.get(Setting.USING);
      return settings.states(DelaySettings.KIND) || !using.higherIsBetter()
          ? settings
          : settings.with(DelaySettings.KIND, DelaySettings.kindFor(using));
    }

    @Override
    public Vocabulary vocabulary() {
      return new Vocabulary(
          Words.of(strategy),
          DelaySettings.settingsOf(strategy),
          List.of(),
          Words.of(new Guard[] {Guard.THRESHOLD, Guard.STALE_QUERY}),
          List.of(Optimality.NAME, Route.SINGLE_BROADCAST),
          Vocabulary.DISCOVERY,
          DelaySchema.FIELDS);
    }

    @Override
    public Optional<String> builtInModule() {
      return Optional.of(ModuleFiles.builtIn(DelayDeployment.MODULE).root().text())
          .filter(any -> strategy == Strategy.DELAY_ORDERED);
    }

    @Override
    public Deployment deploy(Settings settings, Network network, long seed) {
      SplittableRandom random = new SplittableRandom(seed);
      Parameters parameters = DelaySettings.read(strategy, settings, network, random.nextLong());
      Clocks clocks = Clocks.of(settings, network, random.nextLong());
      Weights weights = LinkWeights.read(parameters.metric(), network, settings.get(Setting.USING));
      Delays delays = new Delays(parameters, weights);
      if (strategy == Strategy.DELAY_ORDERED) {
        LinkWeights.refuseBadWaits(delays);
      }
      if (delays.isDiscarded(weights.initial())) {
        throw new BadValue(
            "no path can meet this threshold, as none is better than "
                + DelaySchema.print(weights.initial()));
      }
      return new DelayDeployment(
          vocabulary(),
          settings,
          delays,
          clocks,
          new DelaySchema(network, weights, parameters.local()));
    }

    @Override
    public List<Settings> variations(Settings settings, Network network) {
      return Clocks.variations(settings, network).stream()
          .flatMap(clocks -> NodeChoice.variations(clocks, Setting.LEGACY, network))
          .toList();
    }

    @Override
    public List<String> draws(Settings settings, Network network) {
      List<String> drawn = new ArrayList<>();
      if (!NodeChoice.canVary(network) && Clocks.areDrawn(settings)) {
        drawn.add("clocks");
      }
      if (!NodeChoice.canVary(network)
          && NodeChoice.isDrawn(settings.get(Setting.LEGACY), network)) {
        drawn.add("legacy nodes");
      }
      return drawn;
    }
  }
}
