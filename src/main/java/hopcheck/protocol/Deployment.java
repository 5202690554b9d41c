package hopcheck.protocol;

import hopcheck.network.NodeId;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** A protocol on one network, with its settings and keys. */
public interface Deployment {
  /** A correct node, in its first state. */
  Node node(NodeId id);

  /** The protocol's side of an adversary, which knows nothing yet. */
  AdversaryMoves attacker(Position position);

  /** Compares what a source accepted with the truth. */
  default Route judge(Packet accepted, History history) {
    throw new IllegalStateException("this protocol accepts no single routes");
  }

  /** A judge, for one run, of what no single route shows. */
  default PropertyMonitor monitor(GlobalState state) {
    return PropertyMonitor.NONE;
  }

  /** Whether it has checks by which an independent adversary can reject a packet. */
  default boolean screens() {
    return false;
  }

  /** Whether steps, traces and the model must keep time. */
  default boolean timed() {
    return false;
  }

  /**
   * Whether nodes set timers, and a run ends with a step that judges it. With no clock, a timer can
   * expire at any moment.
   */
  default boolean settles() {
    return timed();
  }

  /** Whether packets go everywhere, so that a search grows fast with the network. */
  default boolean floods() {
    return true;
  }

  /** Whether a search covers every order of delivery. */
  default boolean everyOrder() {
    return true;
  }

  /** How to make a search smaller, beyond what goes for every protocol. */
  default List<String> advice() {
    return List.of();
  }

  /** Whether a data packet's whole path is drawn when it is sent. */
  default boolean routesAtSource() {
    return false;
  }

  /** From now on its nodes route by these levels, if it has the setting of {@link Distrust}. */
  default void applyDistrust(Map<NodeId, Long> distrust) {}

  /** What the witnesses of a search show. */
  default String witnessSummary(List<Value> witnesses) {
    return "The protocol still works: it can accept "
        + Words.count(witnesses.size(), "different route")
        + ".";
  }

  /** What they do not show, of the properties that hold. */
  default List<String> caveats(List<Value> witnesses, Set<String> holding) {
    return List.of();
  }

  /** Warnings for properties that hold only because they do not apply to one of these routes. */
  default List<String> passedOver(List<List<NodeId>> routes, List<String> holding) {
    return List.of();
  }

  /** Orders route metrics, the best first. */
  default Comparator<BigDecimal> preference() {
    return Comparator.naturalOrder();
  }

  default Service service() {
    return Service.AT_ONCE;
  }

  /** The frame's packet as the model has it. */
  Value.Fields describe(Frame frame);

  /** The credentials in its packets, each before any that covers it. */
  default List<Credential> credentials() {
    return List.of();
  }

  /** The packet with the fields that its authenticator was made for, if it has another's. */
  default Optional<Value.Fields> restored(Value.Fields packet) {
    return Optional.empty();
  }

  /** The edits that make any packet of its kind into the one described. */
  List<Edit> toEdits(Value.Fields description);

  /** The packet's content for a story, with whatever is false in it. */
  String tell(Frame frame);

  default boolean hasModel() {
    return true;
  }

  /** The model, if there is one. */
  Optional<Model> model(Bounds reach);

  /** What the user should know about how the network was taken. */
  default List<String> notes() {
    return List.of();
  }
}
