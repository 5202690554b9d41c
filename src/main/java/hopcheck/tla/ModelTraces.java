package hopcheck.tla;

import hopcheck.harness.Translation;
import hopcheck.harness.Value;
import hopcheck.network.NodeId;
import hopcheck.result.NoVerdict;
import hopcheck.result.Reason;
import hopcheck.text.Words;
import hopcheck.trace.Trace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Has TLC take the model through many traces at once, by module Conformance. */
public final class ModelTraces implements Tlc.Listener {
  /** The steps of one trace, for one case. */
  public record Plan(int caseIndex, List<Value> steps) {}

  private static final int MOST_BRIEF_PLANS = 1000;

  private final TlaText text;
  private final Translation translation;
  private final List<SortedMap<Long, Trace.State>> states = new ArrayList<>();
  private final AtomicLong taken = new AtomicLong();

  private ModelTraces(TlaText text, Translation translation, int traces) {
    this.translation = translation;
    this.text = text;
    IntStream.range(0, traces).forEach(i -> states.add(new TreeMap<>()));
  }

  /**
   * The model's own trace for each plan. One that is given steps ends where the model cannot take
   * the next. One that is given none is a random behaviour.
   */
  public static List<Trace> run(Cases cases, List<Plan> plans, long seed, TlcOptions options) {
    // Traces share most of their steps, and a short module loads much faster.
    Map<Value, String> names = new LinkedHashMap<>();
    plans.forEach(
        plan -> plan.steps().forEach(step -> names.putIfAbsent(step, "Step" + names.size())));
    TlaText text = cases.text(List.copyOf(names.keySet()));
    StringBuilder body = new StringBuilder();
    names.forEach((step, name) -> body.append(name + " == " + text.write(step) + "\n"));
    body.append(
        plans.stream()
            .map(
                plan ->
                    "  [case |-> "
                        + (plan.caseIndex() + 1)
                        + ", steps |-> <<"
                        + plan.steps().stream().map(names::get).collect(Collectors.joining(", "))
                        + ">>]")
            .collect(Collectors.joining(",\n", "Traces == <<\n", "\n>>\n")));
    body.append(
        """
        RunInit == Begin(Traces) /\\ %1$sInit /\\ ReportFirst(%1$sObserved, %1$sBroken)
        RunNext == /\\ IF Traces[trace].steps = <<>> THEN Walk(%1$sDo, %2$sEnvironment, AdversarySteps)
                      ELSE Follow(Traces, %1$sDo)
                   /\\ ReportNext(%1$sObserved, %1$sBroken)
        """
            .formatted(
                cases.models().get(0).prefix(),
                cases.timed() ? "Timed" : cases.settles() ? "Settling" : ""));
    Map<String, String> files = cases.files(cases.models().get(0).module(), text);
    cases.include("Conformance", files);
    files.put("MCRun.tla", Cases.module("MCRun", "MC, Conformance", body.toString()));
    files.put("MCRun.cfg", "CONSTANT Cases <- MCCases\nINIT RunInit\nNEXT RunNext\n");
    ModelTraces listener = new ModelTraces(text, cases.models().get(0).translation(), plans.size());
    Optional<Reason> cutShort =
        Tlc.run(
                files,
                List.of("-seed", Long.toString(seed)),
                options.briefIf(plans.size() <= MOST_BRIEF_PLANS),
                listener)
            .cutShort();
    if (cutShort.isPresent()) {
      throw new NoVerdict(
          cutShort
              .get()
              .advising(List.of("Try fewer --runs, a smaller network or a longer --timeout")));
    }
    return listener.states.stream().map(trace -> new Trace(List.copyOf(trace.values()))).toList();
  }

  @Override
  public void printed(String value) {
    List<Value> parts = text.read(value).elements();
    Map<NodeId, Value> changed = new HashMap<>();
    parts
        .get(3)
        .elements()
        .forEach(
            pair ->
                changed.put(
                    pair.elements().get(0).node(),
                    translation.stateFromModule(pair.elements().get(1))));
    Trace.State state = new Trace.State((Value.Fields) parts.get(2), changed);
    Trace.State earlier =
        states.get((int) parts.get(0).number() - 1).put(parts.get(1).number(), state);
    if (earlier != null && !earlier.equals(state)) {
      throw new NoVerdict(
          "the model has two outcomes for one step, so no trace can be compared with it: "
              + state.step());
    }
    taken.incrementAndGet();
  }

  @Override
  public String progress() {
    return Words.count(taken.get(), "step");
  }
}
