package hopcheck.trace;

import hopcheck.harness.Value;
import hopcheck.network.NodeId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Corrupts a valid trace so that no run could produce it. Conformance checking must reject the
 * result, which shows that it can detect faults.
 */
public record Corruptions(RandomGenerator random) {
  private static final int KINDS = 5;

  /**
   * Corrupts a trace with the kind of fault that {@code turn} selects. If that kind does not apply
   * to this trace, the next kind is used.
   */
  public Trace corrupt(Trace trace, int turn) {
    for (int kind = turn % KINDS; ; kind = (kind + 1) % KINDS) {
      List<Trace.State> states = new ArrayList<>(trace.states());
      List<Integer> all = IntStream.range(1, states.size()).boxed().toList();
      List<Integer> changing = all.stream().filter(i -> changesState(states, i)).toList();
      List<Integer> places =
          switch (kind) {
            case 0 -> all;
            case 1, 2 -> changing;
            case 3 -> changing.stream().filter(i -> anotherActsNext(states, i)).toList();
            default ->
                all.stream()
                    .filter(i -> states.get(i).step().get("action").toString().equals("receive"))
                    .toList();
          };
      if (!places.isEmpty()) {
        spoil(states, places.get(random.nextInt(places.size())), kind);
        return new Trace(states);
      }
    }
  }

  private void spoil(List<Trace.State> states, int index, int kind) {
    Trace.State state = states.get(index);
    Value.Fields shared = state.shared();
    Map<NodeId, Value> changed = new TreeMap<>(state.changed());
    switch (kind) {
      // Another verdict, or another packet sent.
      case 0 ->
          states.set(
              index,
              new Trace.State(shared.with("outcome", altered(shared.get("outcome"))), changed));
      // One value wrong in a node's state.
      case 1 -> {
        changed.replaceAll((node, value) -> altered(value));
        states.set(index, new Trace.State(shared, changed));
      }
      // A node that forgets what it did.
      case 2 -> states.set(index, new Trace.State(shared, Map.of()));
      // A state that changes without its step.
      case 3 -> {
        states.remove(index);
        changed.putAll(states.get(index).changed());
        states.set(index, new Trace.State(states.get(index).shared(), changed));
      }
      // A frame that arrives before anything is sent.
      default -> states.add(1, states.remove(index));
    }
  }

  private static boolean changesState(List<Trace.State> states, int index) {
    Map<NodeId, Value> before = new HashMap<>();
    states.subList(0, index).forEach(state -> before.putAll(state.changed()));
    return !before.entrySet().containsAll(states.get(index).changed().entrySet());
  }

  /**
   * Whether the next step changes only other nodes. If the same node acted next, that step might
   * explain the change, and the trace would still be valid without this one.
   */
  private static boolean anotherActsNext(List<Trace.State> states, int index) {
    return index + 1 < states.size()
        && Collections.disjoint(
            states.get(index).changed().keySet(), states.get(index + 1).changed().keySet());
  }

  /** The value with one leaf changed. */
  private Value altered(Value value) {
    if (value instanceof Value.Int number) {
      return Value.of(number.value() + 1);
    } else if (value instanceof Value.Bool truth) {
      return Value.of(!truth.value());
    } else if (value instanceof Value.Text text) {
      return Value.of(text.value() + "'");
    } else if (value instanceof Value.Fields record) {
      String name =
          List.copyOf(record.fields().keySet()).get(random.nextInt(record.fields().size()));
      return record.with(name, altered(record.get(name)));
    }
    List<Value> items = new ArrayList<>(value.elements());
    if (items.isEmpty()) {
      items.add(Value.of(0));
    } else {
      int index = random.nextInt(items.size());
      items.set(index, altered(items.get(index)));
    }
    return value instanceof Value.SetOf
        ? Value.set(items, item -> item)
        : new Value.Sequence(items);
  }
}
