package hopcheck.harness.baseline;

import hopcheck.crypto.KeyDirectory;
import hopcheck.harness.Deployment;
import hopcheck.harness.Field;
import hopcheck.harness.HopCounts;
import hopcheck.harness.NodeChoice;
import hopcheck.harness.Protocol;
import hopcheck.harness.ProtocolProvider;
import hopcheck.harness.Route;
import hopcheck.harness.Setting;
import hopcheck.harness.Settings;
import hopcheck.harness.Vocabulary;
import hopcheck.module.ModuleFiles;
import hopcheck.network.Network;
import hopcheck.node.Guard;
import hopcheck.protocol.baseline.DelayOrdering;
import hopcheck.protocol.baseline.Rules;
import hopcheck.protocol.baseline.Scheme;
import hopcheck.protocol.baseline.SequenceRule;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Provides the baseline protocols: AODV, S-AODV and ARAN. */
public final class Baselines implements ProtocolProvider {
  /** The destination's sequence number that a request asks for. */
  static final Field WANTED = new Field("wanted", Field.Form.WHOLE);

  // The flags in a packet's description for an invalid hash and an invalid relay signature.
  static final String UNCHAINED = "unchained";
  static final String UNCOUNTERSIGNED = "uncountersigned";

  private static final Setting<SequenceRule> SEQUENCE_RULE =
      Setting.choice("sequence-rule", SequenceRule.INCREMENT);

  @Override
  public List<Protocol> protocols() {
    return Stream.of(Scheme.values()).<Protocol>map(Baseline::new).toList();
  }

  static List<Field> fields(Scheme scheme) {
    List<Field> fields = new ArrayList<>(Field.afterQuery(new Field("sequence", Field.Form.WHOLE)));
    if (scheme.counts()) {
      fields.addAll(List.of(HopCounts.COUNT, HopCounts.SHORTEN, HopCounts.INFLATE, WANTED));
    }
    if (scheme.has(Scheme.Check.SIGNATURE)) {
      fields.add(new Field("signature", "forged", Field.Form.FORGED));
    }
    if (scheme.has(Scheme.Check.HASH_CHAIN)) {
      fields.add(new Field("hash", UNCHAINED, Field.Form.FORGED));
    }
    if (scheme.has(Scheme.Check.RELAY_SIGNATURE)) {
      fields.add(new Field("relay-signature", UNCOUNTERSIGNED, Field.Form.FORGED));
    }
    return fields;
  }

  static String moduleOf(Scheme scheme) {
    return scheme.counts() ? "Aodv" : "Aran";
  }

  private record Baseline(Scheme scheme) implements Protocol {
    @Override
    public Vocabulary vocabulary() {
      boolean counts = scheme.counts();
      return new Vocabulary(
          Words.of(scheme),
          counts
              ? Stream.concat(
                      Stream.<Setting<?>>of(HopCounts.MAX_NODES, SEQUENCE_RULE, Setting.REPAIR),
                      Waits.SETTINGS.stream())
                  .toList()
              : List.of(Setting.REPAIR),
          Stream.of(Scheme.Check.values()).filter(scheme::has).map(Words::of).toList(),
          counts
              ? Words.of(new Guard[] {Guard.MAX_NODES, Guard.STALE_QUERY, Guard.SEQUENCE})
              : Words.of(new Guard[] {Guard.STALE_QUERY}),
          Route.JUDGED_BY_THE_ENGINE.stream()
              .filter(property -> counts || !property.equals(Route.LENGTH))
              .toList(),
          Vocabulary.DISCOVERY,
          fields(scheme));
    }

    @Override
    public Optional<String> builtInModule() {
      return Optional.of(
          ModuleFiles.builtIn(moduleOf(scheme))
              .root()
              .text()
              .replaceFirst("\"aodv\",.*", '"' + Words.of(scheme) + "\","));
    }

    @Override
    public Map<String, Dimension> figures() {
      return scheme.counts()
          ? Map.of(
              OrderingMonitor.QUALITY, Dimension.FRACTION, OrderingMonitor.PEAK, Dimension.NUMBER)
          : Map.of();
    }

    @Override
    public List<Settings> variations(Settings settings, Network network) {
      return NodeChoice.variations(settings, Setting.LEGACY, network).toList();
    }

    @Override
    public List<String> draws(Settings settings, Network network) {
      return !NodeChoice.canVary(network)
              && NodeChoice.isDrawn(settings.get(Setting.LEGACY), network)
          ? List.of("legacy nodes")
          : List.of();
    }

    @Override
    public Deployment deploy(Settings settings, Network network, long seed) {
      Optional<Waits> waits = Waits.of(settings, network);
      return new BaselineDeployment(
          vocabulary(),
          new Rules(
              scheme,
              HopCounts.maxNodes(settings, network),
              settings.get(SEQUENCE_RULE),
              waits.map(
                  its ->
                      new DelayOrdering(
                          its::over,
                          NodeChoice.read(settings.get(Setting.LEGACY), network, seed),
                          its.refine())),
              settings.checks()),
          waits,
          network,
          new KeyDirectory(seed));
    }
  }
}
