package hopcheck.protocol.baseline;

import hopcheck.network.Network;
import hopcheck.protocol.Deployment;
import hopcheck.protocol.HopCounts;
import hopcheck.protocol.Protocol;
import hopcheck.protocol.Settings;
import hopcheck.protocol.Vocabulary;
import hopcheck.text.Words;

/** AODV, and two ways to secure it. docs/baselines.md says what each leaves out. */
public sealed interface Baseline extends Protocol {
  /** Counts hops, and believes everything. */
  record Aodv() implements Baseline {
    @Override
    public Vocabulary vocabulary() {
      return Scheme.AODV.vocabulary();
    }
  }

  /** The originator signs, and a hash chain keeps the count from falling. */
  record SecureAodv() implements Baseline {
    @Override
    public Vocabulary vocabulary() {
      return Scheme.S_AODV.vocabulary();
    }
  }

  /** The originator and the latest relay sign, and nothing is counted. */
  record Aran() implements Baseline {
    @Override
    public Vocabulary vocabulary() {
      return Scheme.ARAN.vocabulary();
    }
  }

  @Override
  default Deployment deploy(Settings settings, Network network, long seed) {
    Scheme scheme = Words.choose("protocol", vocabulary().name(), Scheme.values());
    return new BaselineDeployment(
        new Rules(
            scheme, HopCounts.maxNodes(settings, network), settings.without(Scheme.Check.class)),
        network,
        seed);
  }
}
