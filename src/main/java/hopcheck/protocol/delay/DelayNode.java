package hopcheck.protocol.delay;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.node.Effect;
import hopcheck.node.Guard;
import hopcheck.node.Node;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A correct node, section 4.1. A method that stands for an operator of
 * spec/protocols/DelayOrdered.tla has its name.
 */
public final class DelayNode implements Node<Message> {
  /**
   * The best request of a query so far.
   *
   * @param from the neighbour that it came from, to which replies go
   * @param metric the value of its path up to this node
   * @param sent whether this node has passed it on
   */
  private record Offer(Query query, NodeId from, Optional<BigDecimal> metric, boolean sent) {}

  private record State(Set<Offer> offers, Set<Message> accepted) {}

  private final NodeId self;
  private final Parameters parameters;
  private final Weights weights;
  private final Delays delays;
  private final BigDecimal pace;
  private final Map<Query, Offer> offers = new HashMap<>(2);
  private final List<Message> accepted = new ArrayList<>();
  private final Map<NodeId, Query> latestQuery = new HashMap<>(0);
  private long lastQuery;

  /** The pace is how long this node's clock takes for one second. */
  public DelayNode(NodeId self, Delays delays, BigDecimal pace) {
    this.self = self;
    this.parameters = delays.parameters();
    this.weights = delays.weights();
    this.delays = delays;
    this.pace = pace;
  }

  @Override
  public List<Effect<Message>> discover(NodeId target) {
    Optional<BigDecimal> metric =
        parameters.local() ? Optional.empty() : Optional.of(weights.initial());
    Query query = new Query(self, target, ++lastQuery);
    latestQuery.put(target, query);
    return List.of(passOn(new Offer(query, self, metric, false)));
  }

  @Override
  public List<Effect<Message>> receive(NodeId sender, Message packet) {
    return List.of(packet.isRequest() ? relax(sender, packet) : receiveReply(packet));
  }

  /**
   * The paper's RELAX: keeps a request if its path is the best so far, and waits according to that
   * path. Under local timing, which only the paper's own strategy has, there is no value to
   * compare, and the timer that is due first decides.
   */
  private Effect<Message> relax(NodeId sender, Message rreq) {
    Query query = rreq.query();
    Offer known = offers.get(query);
    Strategy.Conduct conduct = parameters.conduct(self, query);
    boolean isLate = known != null && known.sent() && conduct.sendsOnce();
    if (self.equals(query.source())
        || (isLate && (parameters.late().isEmpty() || conduct != Strategy.Conduct.WAIT))) {
      return Effect.ignore();
    }
    if (parameters.legacy().contains(self)) {
      return passOn(new Offer(query, sender, rreq.metric(), false));
    }
    BigDecimal weight = weights.of(sender, self);
    Offer offer =
        new Offer(query, sender, rreq.metric().map(path -> weights.met(path, weight)), false);
    if (delays.isDiscarded(
        offer.metric().orElseGet(() -> weights.met(weights.initial(), weight)))) {
      return Effect.reject(Guard.THRESHOLD);
    } else if (known != null && isLate) {
      return parameters.isFarBetter(offer.metric().orElseThrow(), known.metric().orElseThrow())
          ? passOn(offer)
          : Effect.ignore();
    } else if (known != null
        && conduct != Strategy.Conduct.EVERY
        && !weights.isBetter(offer.metric().orElseThrow(), known.metric().orElseThrow())) {
      return Effect.ignore();
    } else if (conduct != Strategy.Conduct.WAIT) {
      return passOn(offer);
    }
    if (!parameters.local()) {
      offers.put(query, offer);
    }
    Duration delay = Duration.ofNanos(delays.of(rreq.metric(), offer.metric(), weight, pace));
    Optional<Arc> since =
        parameters.timing() == Parameters.Timing.GLOBAL
            ? Optional.of(query.ends())
            : Optional.empty();
    return new Effect.SetTimer<>(query, delay, since, () -> wake(offer));
  }

  /**
   * The paper's EXTRACT-MAX. The timers do the work of its priority queue: of all nodes, the one
   * with the best path wakes first.
   */
  private List<Effect<Message>> wake(Offer earliest) {
    Offer best = offers.getOrDefault(earliest.query(), earliest);
    // An adversary that runs this code may have sent the request already, without waiting.
    return best.sent() ? List.of() : List.of(passOn(best));
  }

  /** A relay broadcasts the request, and the destination answers it. */
  private Effect<Message> passOn(Offer offer) {
    Query query = offer.query();
    offers.put(query, new Offer(query, offer.from(), offer.metric(), true));
    return self.equals(query.target())
        ? Effect.unicast(
            offer.from(), new Message(PacketKind.REPLY, query, offer.metric(), List.of()))
        : Effect.broadcast(new Message(PacketKind.REQUEST, query, offer.metric(), List.of()));
  }

  /**
   * A relay passes a reply on to the neighbour that its best request came from, unless that would
   * make a loop.
   */
  private Effect<Message> receiveReply(Message rrep) {
    Query query = rrep.query();
    Offer offer = offers.get(query);
    boolean atSource = self.equals(query.source());
    if (offer == null || self.equals(query.target()) || (atSource && isReplaced(query))) {
      return Effect.reject(Guard.STALE_QUERY);
    } else if (atSource) {
      return accept(rrep);
    }
    return rrep.nodes().contains(self)
        ? Effect.ignore()
        : Effect.unicast(offer.from(), rrep.relayedBy(self));
  }

  /** A source takes one route for a query, unless the destination may answer more than once. */
  private Effect<Message> accept(Message rrep) {
    boolean one = parameters.strategy().target.sendsOnce() && parameters.late().isEmpty();
    if (accepted.stream()
        .anyMatch(known -> one ? known.query().equals(rrep.query()) : known.equals(rrep))) {
      return Effect.ignore();
    }
    accepted.add(rrep);
    return Effect.accept(rrep, rrep);
  }

  /** Whether this source has asked for the same destination again since. */
  private boolean isReplaced(Query query) {
    return !query.equals(latestQuery.get(query.target()));
  }

  @Override
  public long tableEntries() {
    return (long) offers.size() + accepted.size();
  }

  @Override
  public Record state() {
    return new State(Set.copyOf(offers.values()), Set.copyOf(accepted));
  }
}
