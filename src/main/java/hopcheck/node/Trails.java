package hopcheck.node;

import hopcheck.network.NodeId;
import java.util.ArrayList;
import java.util.List;

/**
 * The paths by which a distance-vector packet could have come, each from its maker on. They are not
 * on the air and no check reads them: they travel with a packet only so that the properties can be
 * judged. There is one path until an adversary sends the packet, as it may have heard the same
 * bytes more than once.
 */
public record Trails(List<Trail> all) {
  public static Trails from(NodeId maker) {
    return new Trails(List.of(Trail.from(maker)));
  }

  public Trails then(NodeId next) {
    if (all.size() == 1) {
      return new Trails(List.of(all.get(0).then(next)));
    }
    List<Trail> longer = new ArrayList<>(all.size());
    all.forEach(trail -> longer.add(trail.then(next)));
    return new Trails(longer);
  }
}
