package hopcheck.harness.conservation;

import hopcheck.harness.DataMonitor;
import hopcheck.harness.Edit;
import hopcheck.harness.MonitorDeployment;
import hopcheck.harness.Protocol;
import hopcheck.harness.ProtocolProvider;
import hopcheck.harness.Settings;
import hopcheck.harness.Vocabulary;
import hopcheck.network.Network;
import hopcheck.node.Guard;
import hopcheck.protocol.conservation.Advert;
import hopcheck.protocol.conservation.Check;
import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.util.List;
import java.util.Map;

/** Provides the protocol flow-conservation, which detects nodes that drop data. */
public record FlowConservation() implements DataMonitor, ProtocolProvider {
  @Override
  public List<Protocol> protocols() {
    return List.of(this);
  }

  @Override
  public Vocabulary vocabulary() {
    return new Vocabulary(
        "flow-conservation",
        ConservationSettings.SETTINGS,
        Words.of(Check.values()),
        Words.of(new Guard[] {Guard.SEQUENCE, Guard.NEIGHBOUR}),
        List.of(ConservationMonitor.SOUNDNESS, ConservationMonitor.DETECTION, Accumulation.NAME),
        List.of(Advert.KIND),
        ConservationAdversary.FIELDS);
  }

  @Override
  public List<String> auditedProperties() {
    return List.of(ConservationMonitor.SOUNDNESS, ConservationMonitor.DETECTION);
  }

  @Override
  public Map<String, Dimension> figures() {
    return Map.of(
        AuditFigures.ESTIMATE,
        Dimension.FRACTION,
        AuditFigures.TOLERANCE,
        Dimension.SIZE,
        AuditFigures.DETECTION_TIME,
        Dimension.TIME,
        AuditFigures.DISTRUST,
        Dimension.NUMBER,
        AuditFigures.RANK,
        Dimension.NUMBER);
  }

  /**
   * Every node advertises again and again, so a run takes far longer than a route discovery does.
   */
  @Override
  public int runCost() {
    return 25;
  }

  @Override
  public MonitorDeployment deploy(Settings settings, Network network, long seed) {
    return new ConservationDeployment(ConservationSettings.of(settings), network, seed);
  }

  @Override
  public void validate(Edit edit, Network network) {
    if (ConservationAdversary.COUNTERS.contains(edit.field())) {
      var unused = ConservationAdversary.amounts(edit, network);
    } else if (List.of(ConservationSystem.PATH, ConservationSystem.TO).contains(edit.field())) {
      throw new BadValue(
          "an advertisement has no "
              + (edit.field().equals(ConservationSystem.TO) ? "addressee" : "path"));
    } else if (edit.field().equals(ConservationAdversary.OMIT) && edit.values().size() > 1) {
      edit.values().forEach(network::find);
    } else {
      var unused = network.find(edit.value());
    }
  }
}
