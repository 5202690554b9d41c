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
  /** The packet's field in the model and in traces. */
  public static final String FIELD = "paths";

  /** Colluders that pass a reply round and round would double its paths with each turn. */
  private static final int MOST = 256;

  /**
   * The paths of a frame that an adversary has heard.
   *
   * @param addressed whether the frame was sent to the adversary, for the route at hand
   */
  public record Heard(Trails trails, boolean addressed) {}

  private PacketPaths() {}

  /**
   * Operator Onward: the paths of these frames, extended by the adversary. To overhear a reply that
   * it has passed on already makes no loop: only a node that sends the reply back to the adversary
   * does.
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
   * Operator Paths. If the adversary had no way to hear the packet, then it has made the packet.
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

  /** The path for a story to tell. It prefers one with as many nodes as the packet has counted. */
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
   * Operator Bare. An adversary chooses only a packet's bytes, so its step leaves the paths empty.
   */
  public static Value.Fields bare(Value.Fields packet) {
    return areIn(packet) ? packet.with(FIELD, new Value.SetOf(Set.of())) : packet;
  }

  /** No field that a module declares holds a set, so this takes none of those for the paths. */
  public static boolean areIn(Value.Fields packet) {
    return packet.fields().get(FIELD) instanceof Value.SetOf;
  }
}
