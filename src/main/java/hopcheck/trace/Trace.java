package hopcheck.trace;

import hopcheck.harness.Value;
import hopcheck.network.NodeId;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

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

    /** The packets of the frames that were sent, and that of the step if it has one. */
    public Stream<Value.Fields> packets() {
      return Stream.concat(
              shared.get("outcome").get("sent").elements().stream(),
              Stream.ofNullable(((Value.Fields) step()).fields().get("frame")))
          .map(frame -> frame.record("packet"));
    }

    public State withPackets(UnaryOperator<Value.Fields> change) {
      Function<Value, Value> frame =
          old -> ((Value.Fields) old).with("packet", change.apply(old.record("packet")));
      Value.Fields step = (Value.Fields) step();
      Value.Fields outcome = shared.record("outcome");
      return new State(
          shared
              .with(
                  "step",
                  step.has("frame") ? step.with("frame", frame.apply(step.get("frame"))) : step)
              .with(
                  "outcome",
                  outcome.with("sent", Value.set(outcome.get("sent").elements(), frame))),
          changed);
    }
  }

  public Trace withPackets(UnaryOperator<Value.Fields> change) {
    return new Trace(states.stream().map(state -> state.withPackets(change)).toList());
  }

  public List<Value> steps() {
    return states.stream().skip(1).map(State::step).toList();
  }
}
