package hopcheck.trace;

import hopcheck.harness.Value;
import hopcheck.network.NodeId;
import hopcheck.text.Place;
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

/** The first place where an implementation and the model part. Step 0 is the first state. */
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
      Optional<Mismatch> mismatch =
          Stream.concat(
                  state.shared().fields().keySet().stream()
                      .sorted(Comparator.reverseOrder())
                      .map(
                          name ->
                              at.compare(
                                  name, state.shared().get(name), modelState.shared().get(name))),
                  changed.stream()
                      .map(node -> at.compare("node " + node, ours.get(node), theirs.get(node))))
              .flatMap(Optional::stream)
              .findFirst();
      if (mismatch.isPresent()) {
        return mismatch;
      }
    }
    boolean modelStopped = implementation.states().size() > common;
    return (modelStopped ? implementation : model)
        .states().stream()
            .skip(common)
            .findFirst()
            .map(
                next ->
                    new Mismatch(
                        common,
                        next.step().toString(),
                        "step",
                        modelStopped ? "taken" : "not possible",
                        modelStopped ? "not possible" : "taken"));
  }

  @Override
  public String toString() {
    return Place.printable(
        "step %s %s: %s is %s in the implementation and %s in the model"
            .formatted(step, action, field, implementation, model));
  }

  private record Comparison(int step, String action) {
    /** Goes down to the smallest part that differs. */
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
