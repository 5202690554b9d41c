package hopcheck.harness;

import hopcheck.network.NodeId;
import hopcheck.node.Trail;
import hopcheck.node.Trails;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Works out the {@link Trails} of the packets that an adversary sends, and shows them. */
public final class PacketPaths {
  /** The name of the field that holds a packet's paths, in the model and in traces. */
  public static final String FIELD = "paths";

  /** The most paths kept. Colluders that circulate a reply would double them with each round. */
  private static final int MOST = 256;

  /**
   * The paths of a frame that an adversary has heard.
   *
   * @param addressed whether the frame was sent to the adversary, for the route at hand
   */
  public record Heard(Trails trails, boolean addressed) {}

  private PacketPaths() {}

  /**
   * The paths of these frames, each extended by the adversary: TLA+ operator Onward. A path that
   * already includes the adversary counts only if the frame was addressed to it, since overhearing
   * a reply that it has passed on makes no loop.
   */
  public static List<Trail> onward(NodeId adversary, List<Heard> heard) {
    return heard.stream()
        .sorted(Comparator.comparing(frame -> !frame.addressed()))
        .flatMap(
            frame ->
                frame.trails().all().stream()
                    .filter(trail -> frame.addressed() || !trail.nodes().contains(adversary)))
        .map(trail -> trail.then(adversary))
        .toList();
  }

  /**
   * The paths of a packet that an adversary sends, as in TLA+ operator OwnPaths. They include a
   * path that starts at the adversary if it could have made the packet, or if there is no other.
   */
  public static Trails of(NodeId adversary, List<Trail> onward, boolean couldMake) {
    Stream<Trail> made =
        Stream.of(Trail.from(adversary)).filter(own -> couldMake || onward.isEmpty());
    return new Trails(Stream.concat(onward.stream(), made).distinct().limit(MOST).toList());
  }

  /** The paths of a frame that a repeater has heard, once or more, and sends again bit for bit. */
  public static Trails repeated(NodeId repeater, List<Trails> originals) {
    return of(
        repeater,
        originals.stream().flatMap(trails -> trails.then(repeater).all().stream()).toList(),
        false);
  }

  /** The path to show in a run's story: if possible, one with the given number of nodes. */
  public static List<NodeId> likeliest(Trails trails, int nodes) {
    return trails.all().stream()
        .map(Trail::nodes)
        .min(Comparator.comparing(path -> path.size() != nodes))
        .orElseThrow();
  }

  public static Value describe(Trails trails) {
    return Value.set(trails.all(), trail -> Value.sequence(trail.nodes(), Value::of));
  }

  /**
   * The packet with its paths emptied, since an adversary's step chooses only the packet's bytes.
   * Compare TLA+ operator Bare.
   */
  public static Value.Fields bare(Value.Fields packet) {
    return areIn(packet) ? packet.with(FIELD, new Value.SetOf(Set.of())) : packet;
  }

  /**
   * Whether a packet has the paths field. A protocol's own field of that name is not mistaken for
   * it, as modules cannot declare fields that hold sets.
   */
  public static boolean areIn(Value.Fields packet) {
    return packet.fields().get(FIELD) instanceof Value.SetOf;
  }
}
