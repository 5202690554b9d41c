package hopcheck.harness.dvsrp;

import hopcheck.crypto.KeyDirectory;
import hopcheck.harness.Deployment;
import hopcheck.harness.HopCounts;
import hopcheck.harness.Protocol;
import hopcheck.harness.ProtocolProvider;
import hopcheck.harness.Route;
import hopcheck.harness.Service;
import hopcheck.harness.Setting;
import hopcheck.harness.Settings;
import hopcheck.harness.Vocabulary;
import hopcheck.module.ModuleFiles;
import hopcheck.network.Network;
import hopcheck.node.Guard;
import hopcheck.protocol.dvsrp.Check;
import hopcheck.protocol.dvsrp.Parameters;
import hopcheck.protocol.dvsrp.Parameters.Origin;
import hopcheck.text.Words;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Provides the protocol dv-srp: its vocabulary, and how its settings are read. */
public record DvSrp() implements Protocol, ProtocolProvider {
  static final String MODULE = "DvSrp";

  private static final int MOST = 100_000;
  private static final Setting<Origin> ORIGIN = Setting.choice("origin", Origin.CHAIN);
  private static final Setting<Integer> CHAIN_LENGTH = Setting.whole("chain-length", 64, 1, MOST);
  private static final Setting<Integer> COMMIT_EVERY = Setting.whole("commit-every", 10, 1, MOST);
  private static final Setting<Integer> REPLIES = Setting.whole("replies", 4, 1, MOST);
  private static final Setting<Duration> SERVICE_TIME = Setting.time("service-time", "0s");
  private static final Setting<Service.Order> SERVICE_ORDER =
      Setting.choice("service-order", Service.Order.ROUND_ROBIN);

  static final Vocabulary VOCABULARY =
      new Vocabulary(
          "dv-srp",
          List.of(
              HopCounts.MAX_NODES,
              ORIGIN,
              CHAIN_LENGTH,
              COMMIT_EVERY,
              REPLIES,
              SERVICE_TIME,
              SERVICE_ORDER,
              Setting.VARIANT,
              Setting.REPAIR),
          Words.of(Check.values()),
          Words.of(new Guard[] {Guard.MAX_NODES, Guard.STALE_QUERY}),
          Route.JUDGED_BY_THE_ENGINE,
          Vocabulary.DISCOVERY,
          DvSrpSchema.FIELDS);

  @Override
  public List<Protocol> protocols() {
    return List.of(this);
  }

  @Override
  public Vocabulary vocabulary() {
    return VOCABULARY;
  }

  @Override
  public Optional<String> builtInModule() {
    return Optional.of(ModuleFiles.builtIn(MODULE).root().text());
  }

  @Override
  public Deployment deploy(Settings settings, Network network, long seed) {
    boolean chained = settings.get(ORIGIN) == Origin.CHAIN;
    if (!chained) {
      settings.refuse("has no effect without 'origin chain'", "", CHAIN_LENGTH, COMMIT_EVERY);
    }
    if (settings.get(SERVICE_TIME).isZero()) {
      settings.refuse(
          "has no effect while no reply has to wait", "set 'service-time' too", SERVICE_ORDER);
    }
    Parameters parameters =
        new Parameters(
            HopCounts.maxNodes(settings, network),
            settings.get(ORIGIN),
            settings.get(CHAIN_LENGTH),
            settings.get(COMMIT_EVERY),
            settings.get(REPLIES),
            settings.get(Setting.VARIANT));
    ByteNames symbols = new ByteNames(parameters, network, seed);
    return new DvSrpDeployment(
        settings,
        new Service(settings.get(SERVICE_TIME), settings.get(SERVICE_ORDER)),
        new KeyDirectory(seed, symbols::drawn),
        new DvSrpSchema(parameters, network, symbols));
  }
}
