package hopcheck.sim;

import hopcheck.network.NodeId;
import hopcheck.protocol.Value;
import java.util.List;
import java.util.Map;

/** A run as the model would see it. The first state is the one before any step. */
public record Trace(List<State> states) {
  /**
   * One state.
   *
   * @param shared the step, its outcome and, where known, the properties broken so far
   * @param changed the state of each correct node that may differ from the state before
   */
  public record State(Value.Fields shared, Map<NodeId, Value> changed) {
    public Value step() {
      return shared.get("step");
    }
  }

  public List<Value> steps() {
    return states.stream().skip(1).map(State::step).toList();
  }
}
