package hopcheck.harness.conservation;

import hopcheck.harness.Step;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** In a step-by-step run: which links are down, and who has therefore missed an advertisement. */
final class Outages {
  private final Network network;
  private final Set<Arc> down;
  private final Deque<Step.LinkChange> changes;

  /** The links whose receiver has missed the sender's latest advertisement. */
  private final Set<Arc> missed = new HashSet<>();

  Outages(Network network, Set<Arc> down, List<Step.LinkChange> changes) {
    this.network = network;
    this.down = new HashSet<>(down);
    this.changes = new ArrayDeque<>(changes);
  }

  Optional<Step.LinkChange> next() {
    return Optional.ofNullable(changes.peek());
  }

  Collection<Step.LinkChange> remaining() {
    return changes;
  }

  void change() {
    Step.LinkChange change = changes.remove();
    change.arcs(network).forEach(change.up() ? down::remove : down::add);
  }

  List<NodeId> inRange(NodeId node) {
    return network.neighbours(node).stream().filter(peer -> isUp(node, peer)).toList();
  }

  boolean isUp(NodeId from, NodeId to) {
    return !down.contains(new Arc(from, to));
  }

  void advertised(NodeId author) {
    for (NodeId peer : network.neighbours(author)) {
      if (isUp(author, peer)) {
        missed.remove(new Arc(author, peer));
      } else {
        missed.add(new Arc(author, peer));
      }
    }
  }

  /** Whether the link is up and the hearer got the latest advertisement: TLA+ operator InTouch. */
  boolean inTouch(NodeId hearer, NodeId author) {
    return isUp(author, hearer) && !missed.contains(new Arc(author, hearer));
  }

  boolean allInTouch() {
    return down.isEmpty() && missed.isEmpty();
  }
}
