package hopcheck.protocol.srp;

import hopcheck.crypto.KeyDirectory;
import hopcheck.network.Network;
import hopcheck.protocol.Deployment;
import hopcheck.protocol.PacketKind;
import hopcheck.protocol.Protocol;
import hopcheck.protocol.Query;
import hopcheck.protocol.RouteMacs;
import hopcheck.protocol.Settings;
import hopcheck.protocol.SourceRoute;
import hopcheck.protocol.Vocabulary;
import hopcheck.text.Words;
import java.util.List;

/** Plain SRP: its words in the scenario language. */
public record Srp() implements Protocol {
  @Override
  public Vocabulary vocabulary() {
    return new Vocabulary(
        "srp",
        List.of(),
        Words.of(SrpNode.Check.values()),
        List.of(SourceRoute.OFF_ROUTE, Query.STALE),
        List.of(SourceRoute.LOOP_FREEDOM, SourceRoute.FRESHNESS),
        List.of(PacketKind.REQUEST, PacketKind.REPLY),
        List.of("source", "target", "nodes"),
        List.of("query", "mac"));
  }

  @Override
  public Deployment deploy(Settings settings, Network network, long seed) {
    return new SrpDeployment(
        settings.without(SrpNode.Check.class),
        network,
        new KeyDirectory(seed),
        new KeyDirectory(seed),
        new RouteMacs("nodes"));
  }
}
