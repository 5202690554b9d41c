import hopcheck.modular.JavaNode;
import hopcheck.modular.NodeStep;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The node of Listed.tla, in Java. Its methods have the names of that module's operators. */
public final class ListedNode implements JavaNode {
  private final Set<List<Object>> seen = new HashSet<>();

  @Override
  public String module() {
    return "Listed";
  }

  @Override
  public void start(NodeStep step, Map<String, Object> query) {
    step.broadcast(Map.of("kind", "rreq", "nodes", List.of()));
  }

  @Override
  public void receive(NodeStep step, String sender, Map<String, Object> packet) {
    List<String> path = new ArrayList<>();
    path.add((String) packet.get("source"));
    ((List<?>) packet.get("nodes")).forEach(name -> path.add((String) name));
    if (packet.get("kind").equals("rreq")) {
      request(step, sender, path, packet);
    } else {
      reply(step, path, packet);
    }
  }

  /** {@code upstream} is the packet's path without its target. */
  private void request(NodeStep step, String sender, List<String> upstream, Map<String, Object> p) {
    List<Object> query = List.of(p.get("source"), p.get("target"), p.get("query"));
    if (step.self().equals(p.get("source")) || seen.contains(query)) {
      step.ignore();
    } else if (step.on("precursor") && !sender.equals(upstream.get(upstream.size() - 1))) {
      step.reject("precursor");
    } else if (step.self().equals(p.get("target"))) {
      seen.add(query);
      Object mac = proof(step, "source", p);
      step.unicast(sender, Map.of("kind", "rrep", "nodes", p.get("nodes"), "mac", mac));
    } else {
      seen.add(query);
      upstream.add(step.self());
      step.broadcast(Map.of("kind", "rreq", "nodes", upstream.subList(1, upstream.size())));
    }
  }

  private void reply(NodeStep step, List<String> upstream, Map<String, Object> p) {
    int place = upstream.indexOf(step.self());
    if (place < 0) {
      step.reject("off-route");
    } else if (place > 0) {
      step.unicast(upstream.get(place - 1), p);
    } else if (step.on("reply-mac") && !p.get("mac").equals(proof(step, "target", p))) {
      step.reject("reply-mac");
    } else {
      upstream.add((String) p.get("target"));
      step.accept(Map.of("path", upstream));
    }
  }

  private static Object proof(NodeStep step, String otherEnd, Map<String, Object> p) {
    return step.mac((String) p.get(otherEnd), List.of(p.get("query"), p.get("nodes")));
  }
}
