package hopcheck.node;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.text.Words;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;

/** What a node does about a packet or a timer. */
public sealed interface Effect<P> {
  /** Sends a packet to one neighbour or, with no addressee, to all. */
  record Transmit<P>(Optional<NodeId> to, P packet) implements Effect<P> {}

  /**
   * Asks to be woken after a delay. If a timer with an equal key is set already, only the one that
   * is due earlier stays.
   *
   * @param since the source and target of a discovery, if the delay counts from its start and not
   *     from now
   */
  record SetTimer<P>(
      Object key, Duration delay, Optional<Arc> since, Supplier<List<Effect<P>>> onExpiry)
      implements Effect<P> {}

  /** The source accepts the route that this reply stands for. Its data will carry the label. */
  record Accept<P>(P reply, Label label) implements Effect<P> {}

  /** The node can now send data to the target, in a protocol such as GTSR with no single route. */
  record Routed<P>(NodeId target, Label label) implements Effect<P> {}

  /**
   * The node has put a route in its table because of a packet of this query. The hop count is empty
   * in a protocol that counts no hops.
   */
  record Tabled<P>(Query query, NodeId to, NodeId next, OptionalInt hops) implements Effect<P> {}

  /** The node discards the packet, because this check has failed. */
  record Reject<P>(String check) implements Effect<P> {}

  /** The node has seen the packet before. That is normal in a flood, and is no rejection. */
  record Ignore<P>() implements Effect<P> {}

  /** The node has changed a table in a way that is worth reporting to the user. */
  record Note<P>(Change change, long newCost) implements Effect<P> {}

  /** The table that a {@link Note} is about. */
  enum Change {
    FORWARD_LIST,
    BLACKLIST,
    COST,
    POLICY
  }

  static <P> Effect<P> broadcast(P packet) {
    return new Transmit<>(Optional.empty(), packet);
  }

  static <P> Effect<P> unicast(NodeId to, P packet) {
    return new Transmit<>(Optional.of(to), packet);
  }

  static <P> Effect<P> accept(P reply, Label label) {
    return new Accept<>(reply, label);
  }

  static <P> Effect<P> reject(Enum<?> check) {
    return new Reject<>(Words.of(check));
  }

  static <P> Effect<P> ignore() {
    return new Ignore<>();
  }

  static <P> Effect<P> note(Change change) {
    return new Note<>(change, 0);
  }
}
