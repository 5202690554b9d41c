package hopcheck.trace;

import hopcheck.harness.Value;
import hopcheck.network.NodeId;
import hopcheck.text.Place;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The first difference between an implementation's trace and the model's. Step 0 is the first
 * state.
 */
public record Mismatch(int step, String action, String field, String implementation, String model) {
  private static final String ABSENT = "nothing";

  /** Compares every state of two traces of the same steps. Either may have ended early. */
  public static Optional<Mismatch> between(Trace implementation, Trace model) {
    Map<NodeId, Value> ours = new HashMap<>();
    Map<NodeId, Value> theirs = new HashMap<>();
    int common = Math.min(implementation.states().size(), model.states().size());
    for (int step = 0; step < common; step++) {
      Trace.State state = implementation.states().get(step);
      Trace.State modelState = model.states().get(step);
      ours.putAll(state.changed());
      theirs.putAll(modelState.changed());
      Comparison at = new Comparison(step, modelState.step().toString());
      Set<NodeId> changed = new TreeSet<>(state.changed().keySet());
      changed.addAll(modelState.changed().keySet());
      List<Optional<Mismatch>> parts = new ArrayList<>();
      for (String name : new TreeSet<>(state.shared().fields().keySet()).descendingSet()) {
        parts.add(at.compare(name, state.shared().get(name), modelState.shared().get(name)));
      }
      changed.forEach(id -> parts.add(at.compare("node " + id, ours.get(id), theirs.get(id))));
      Optional<Mismatch> mismatch = parts.stream().flatMap(Optional::stream).findFirst();
      if (mismatch.isPresent()) {
        return mismatch;
      }
    }
    if (implementation.states().size() > common) {
      String step = implementation.states().get(common).step().toString();
      return Optional.of(new Mismatch(common, step, "step", "taken", "not possible"));
    } else if (model.states().size() > common) {
      String step = model.states().get(common).step().toString();
      return Optional.of(new Mismatch(common, step, "step", "not possible", "taken"));
    }
    return Optional.empty();
  }

  @Override
  public String toString() {
    return Place.printable(
        "step %s %s: %s is %s in the implementation and %s in the model"
            .formatted(step, action, field, implementation, model));
  }

  private record Comparison(int step, String action) {
    /** Finds the smallest part in which two values differ. */
    Optional<Mismatch> compare(String path, @Nullable Value ours, @Nullable Value theirs) {
      if (Objects.equals(ours, theirs)) {
        return Optional.empty();
      } else if (ours instanceof Value.Fields a && theirs instanceof Value.Fields b) {
        return Stream.concat(a.fields().keySet().stream(), b.fields().keySet().stream())
            .sorted(Comparator.reverseOrder())
            .flatMap(
                name ->
                    compare(path + "." + name, a.fields().get(name), b.fields().get(name)).stream())
            .findFirst();
      } else if (ours instanceof Value.SetOf a && theirs instanceof Value.SetOf b) {
        List<Value> onlyOurs =
            a.sorted().stream().filter(member -> !b.members().contains(member)).toList();
        List<Value> onlyTheirs =
            b.sorted().stream().filter(member -> !a.members().contains(member)).toList();
        if (onlyOurs.size() == 1
            && onlyTheirs.size() == 1
            && onlyOurs.get(0) instanceof Value.Fields) {
          return compare(path, onlyOurs.get(0), onlyTheirs.get(0));
        }
      }
      String a = Objects.toString(ours, ABSENT);
      String b = Objects.toString(theirs, ABSENT);
      return Optional.of(
          new Mismatch(step, action, path, a, a.equals(b) ? b + ", of another type," : b));
    }
  }
}
