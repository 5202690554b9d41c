package hopcheck.protocol.conservation;

import hopcheck.network.Network;
import hopcheck.protocol.Audit;
import hopcheck.protocol.DataMonitor;
import hopcheck.protocol.Deployment;
import hopcheck.protocol.Edit;
import hopcheck.protocol.Machine;
import hopcheck.protocol.Settings;
import hopcheck.protocol.Vocabulary;
import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.util.List;
import java.util.Map;

/** Gawędzki and Al Agha's scheme: its words in the scenario language. */
public record FlowConservation() implements DataMonitor {
  @Override
  public Vocabulary vocabulary() {
    return new Vocabulary(
        "flow-conservation",
        Options.SETTINGS,
        Words.of(Check.values()),
        List.of(Check.SEQUENCE, Check.NEIGHBOUR),
        List.of(ConservationMonitor.SOUNDNESS, ConservationMonitor.DETECTION, Accumulation.NAME),
        List.of(Advert.KIND),
        List.of(ConservationAdversary.AUTHOR, ConservationAdversary.VOUCH, ConservationSystem.PATH),
        Counters.NAMES);
  }

  @Override
  public List<String> auditedProperties() {
    return List.of(ConservationMonitor.SOUNDNESS, ConservationMonitor.DETECTION);
  }

  @Override
  public Map<String, Dimension> figures() {
    return Map.of(
        TimedAudit.ESTIMATE, Dimension.FRACTION,
        TimedAudit.TOLERANCE, Dimension.SIZE,
        TimedAudit.DETECTION_TIME, Dimension.TIME,
        TimedAudit.DISTRUST, Dimension.NUMBER);
  }

  @Override
  public boolean keepsTables() {
    return true;
  }

  @Override
  public Deployment deploy(Settings settings, Network network, long seed) {
    return new Modelled(Options.of(settings), network);
  }

  @Override
  public Audit audit(Settings settings, Network network, long seed, Audit.Cast cast) {
    return new TimedAudit(Options.of(settings), network, seed, cast);
  }

  @Override
  public Machine machine(Settings settings, Network network, Machine.Cast cast) {
    return new ConservationSystem(
        Scale.of(Options.of(settings), network, cast.pairs(), cast.cheaters().keySet()),
        network,
        cast);
  }

  @Override
  public void rehearse(Edit edit, Network network) {
    if (Counters.NAMES.contains(edit.field())) {
      var unused = ConservationAdversary.amounts(edit, network);
    } else if (edit.field().equals(ConservationSystem.PATH)) {
      throw new BadValue("an advertisement has no path");
    } else {
      var unused = network.find(edit.value());
    }
  }
}
