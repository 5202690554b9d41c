package hopcheck.harness;

import hopcheck.network.Network;
import java.util.random.RandomGenerator;

/** The settings and fields shared by the hop-counting protocols: DV-SRP and the AODV family. */
public final class HopCounts {
  private static final int FEWEST_BY_DEFAULT = 16;

  /** The longest route, in nodes. Its default depends on the network. */
  public static final Setting<Integer> MAX_NODES =
      Setting.whole("max-nodes", FEWEST_BY_DEFAULT, 2, 100_000).orElse("enough for the network");

  public static final Field COUNT = new Field("count", Field.Form.WHOLE);
  public static final Field SHORTEN = new Field("shorten", "count", Field.Form.DECREASE);
  public static final Field INFLATE = new Field("inflate", "count", Field.Form.INCREASE);

  private HopCounts() {}

  /**
   * The 'max-nodes' setting. By default it is the network's size, so that every route fits, but at
   * least 16, so that an inflated count fits on a small network.
   */
  public static int maxNodes(Settings settings, Network network) {
    return settings.find(MAX_NODES).orElse(Math.max(FEWEST_BY_DEFAULT, network.nodes().size()));
  }

  public static Edit randomEdit(RandomGenerator random) {
    return Edit.of(random.nextInt(3) == 0 ? "inflate" : "shorten", random.nextInt(4) == 0 ? 2 : 1);
  }
}
