package hopcheck.protocol.srpqos;

import hopcheck.network.Network;
import hopcheck.protocol.Deployment;
import hopcheck.protocol.Optimality;
import hopcheck.protocol.PacketKind;
import hopcheck.protocol.Protocol;
import hopcheck.protocol.Query;
import hopcheck.protocol.Settings;
import hopcheck.protocol.SourceRoute;
import hopcheck.protocol.Vocabulary;
import hopcheck.text.Words;
import java.util.List;
import java.util.stream.Stream;

/** SRP-QoS: its words in the scenario language. */
public record SrpQos() implements Protocol {
  private static final Vocabulary VOCABULARY =
      new Vocabulary(
          "srp-qos",
          Options.SETTINGS,
          Words.of(Check.values()),
          List.of(SourceRoute.OFF_ROUTE, Query.STALE),
          Stream.concat(SrpQosMonitor.PROPERTIES.stream(), Stream.of(Optimality.NAME)).toList(),
          List.of(PacketKind.REQUEST, PacketKind.REPLY),
          List.of("source", "target", "nodes"),
          List.of("query", "metrics", "metric", "mac"));

  @Override
  public Vocabulary vocabulary() {
    return VOCABULARY;
  }

  @Override
  public Deployment deploy(Settings settings, Network network, long seed) {
    return new SrpQosDeployment(settings, network, seed);
  }

  @Override
  public List<String> properties(Settings settings) {
    return settings.get(Ordering.KIND) == Ordering.Kind.DELAY
        ? VOCABULARY.properties()
        : SrpQosMonitor.PROPERTIES;
  }

  /** Errors add up most when every node errs as far as it may, in the same direction. */
  @Override
  public List<Settings> variations(Settings settings, Network network) {
    if (settings.get(Options.ERROR).signum() == 0 || settings.states(Options.MEASUREMENT)) {
      return List.of(settings);
    }
    return List.of(
        settings,
        settings.with(Options.MEASUREMENT, "low"),
        settings.with(Options.MEASUREMENT, "high"));
  }
}
