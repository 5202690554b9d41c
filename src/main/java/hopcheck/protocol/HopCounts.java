package hopcheck.protocol;

import hopcheck.network.Network;
import java.util.List;
import java.util.random.RandomGenerator;

/** What the protocols that count hops have in common. */
public final class HopCounts {
  private static final int FEWEST_BY_DEFAULT = 16;

  /** The longest route, in nodes. Its default depends on the network. */
  public static final Setting<Integer> MAX_NODES =
      Setting.whole("max-nodes", FEWEST_BY_DEFAULT, 2, 100_000).orElse("enough for the network");

  /** The guard that refuses a packet for the hashing that it asks for. */
  public static final String TOO_LONG = "max-nodes";

  public static final List<String> FIELDS = List.of("count", "shorten", "inflate");

  private HopCounts() {}

  /** By default every route fits, with room for a lie on a small network. */
  public static int maxNodes(Settings settings, Network network) {
    return settings.states(MAX_NODES)
        ? settings.get(MAX_NODES)
        : Math.max(FEWEST_BY_DEFAULT, network.nodes().size());
  }

  /** Applies an edit of one of {@link #FIELDS}. */
  public static int edited(int count, Edit edit) {
    return switch (edit.field()) {
      case "shorten" -> Math.max(0, count - edit.number());
      case "inflate" -> plus(count, edit.number());
      default -> edit.number();
    };
  }

  /** A count stops at the largest that its field holds. */
  public static int plus(int count, int more) {
    return (int) Math.min(Integer.MAX_VALUE, (long) count + more);
  }

  public static Edit randomEdit(RandomGenerator random) {
    return Edit.of(random.nextInt(3) == 0 ? "inflate" : "shorten", random.nextInt(4) == 0 ? 2 : 1);
  }
}
