package hopcheck.protocol.dvsrp;

import hopcheck.network.Network;
import hopcheck.protocol.Deployment;
import hopcheck.protocol.HopCounts;
import hopcheck.protocol.PacketKind;
import hopcheck.protocol.Protocol;
import hopcheck.protocol.Query;
import hopcheck.protocol.Settings;
import hopcheck.protocol.Trails;
import hopcheck.protocol.Vocabulary;
import hopcheck.text.Words;
import java.util.List;
import java.util.stream.Stream;

/** DV-SRP: its words in the scenario language. */
public record DvSrp() implements Protocol {
  private static final Vocabulary VOCABULARY =
      new Vocabulary(
          "dv-srp",
          Options.SETTINGS,
          Words.of(Check.values()),
          List.of(HopCounts.TOO_LONG, Query.STALE),
          Words.of(Trails.Property.values()),
          List.of(PacketKind.REQUEST, PacketKind.REPLY),
          List.of("source", "target", Trails.OLD_EDIT),
          Stream.of(
                  List.of("query"),
                  HopCounts.FIELDS,
                  List.of(
                      "limit",
                      "chain",
                      "hash",
                      "anchor",
                      "element",
                      "route-id",
                      "signature",
                      "mac"))
              .flatMap(List::stream)
              .toList());

  @Override
  public Vocabulary vocabulary() {
    return VOCABULARY;
  }

  @Override
  public Deployment deploy(Settings settings, Network network, long seed) {
    return new DvSrpDeployment(Options.of(settings, network), network, seed);
  }
}
