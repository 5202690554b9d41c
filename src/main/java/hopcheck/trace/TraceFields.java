package hopcheck.trace;

import hopcheck.harness.Credential;
import hopcheck.harness.HopCounts;
import hopcheck.harness.PacketPaths;
import hopcheck.harness.Route;
import hopcheck.harness.Value;
import hopcheck.scenario.Scenario;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Translates between the packets of the model and those of a trace file. The model has each
 * credential as a term. A file has the term, or a flag that says whether it is valid, or both:
 * version 1 had flags alone. A file may leave out a reply's paths too, which the model works out.
 */
public record TraceFields(List<Credential> credentials, boolean tracksPaths) {
  private static final Value TABLES = Value.of(Route.TABLES);

  public static TraceFields of(Scenario scenario) {
    return new TraceFields(scenario.deploy().credentials(), scenario.vocabulary().tracksPaths());
  }

  /** The fields that a file need not have. */
  Set<String> optional() {
    Set<String> names =
        new HashSet<>(
            tracksPaths ? Set.of(PacketPaths.FIELD, HopCounts.OLD_PATH.name()) : Set.of());
    credentials.forEach(credential -> names.addAll(List.of(credential.field(), credential.flag())));
    return names;
  }

  Value.Fields withFlags(Value.Fields packet) {
    Value.Fields flagged = packet;
    for (Credential credential : credentials) {
      flagged = flagged.with(credential.flag(), Value.of(credential.fits(packet)));
    }
    return flagged;
  }

  /**
   * The packet with every field that a file may have. Its credentials are those that fit the other
   * packet.
   */
  Value.Fields withEveryField(Value.Fields example, Value.Fields other) {
    Value.Fields packet = withFlags(example);
    for (Credential credential : credentials) {
      packet = packet.with(credential.field(), credential.fitting().apply(other));
    }
    return tracksPaths && packet.has(PacketPaths.FIELD)
        ? packet.with(HopCounts.OLD_PATH.name(), packet.get(PacketPaths.FIELD).elements().get(0))
        : packet;
  }

  /**
   * The steps of a file as the model takes them. A flag does not say which false credential a
   * packet has, so there can be two readings: it is noise, or the latest valid one of its kind.
   */
  public List<List<Value>> readings(Trace file) {
    return Stream.of(false, true).map(carried -> steps(file, carried)).distinct().toList();
  }

  /**
   * Finds where a file first differs from the model's trace of the same steps. Only the fields that
   * the file has are compared.
   */
  public Optional<Mismatch> compare(Trace file, Trace model) {
    Set<String> stated = new HashSet<>();
    file.states().stream()
        .flatMap(Trace.State::packets)
        .forEach(packet -> stated.addAll(packet.fields().keySet()));
    Set<String> unstated = optional();
    unstated.removeAll(stated);

    Predicate<String> compared = name -> !unstated.contains(name) && !isOldPath(name);
    // Version 1 judged a reply by the one path that its sender named, and so could see false loops.
    Predicate<String> trusted =
        name -> !name.equals("broken") || stated.stream().noneMatch(this::isOldPath);
    List<Trace.State> states =
        file.withPackets(packet -> packet.keeping(compared)).states().stream()
            .map(state -> new Trace.State(state.shared().keeping(trusted), state.changed()))
            .toList();
    // Before version 3 no trace judged route-tables, and a baseline's had no state of its nodes.
    boolean judgesTables =
        states.stream()
            .anyMatch(
                state ->
                    state.shared().has("broken")
                        && state.shared().get("broken").elements().contains(TABLES));
    boolean stateless = states.get(0).changed().isEmpty();
    return Mismatch.between(
        new Trace(states),
        new Trace(
            model.withPackets(packet -> withFlags(packet).keeping(compared)).states().stream()
                .map(
                    state ->
                        new Trace.State(
                            state
                                .shared()
                                .with(
                                    "broken",
                                    Value.set(
                                        state.shared().get("broken").elements().stream()
                                            .filter(name -> judgesTables || !name.equals(TABLES))
                                            .toList(),
                                        name -> name)),
                            stateless ? Map.of() : state.changed()))
                .toList()));
  }

  private List<Value> steps(Trace file, boolean carried) {
    Map<List<Object>, Value> latest = new HashMap<>();
    List<Value> steps = new ArrayList<>();
    for (Trace.State state : file.states().subList(1, file.states().size())) {
      steps.add(state.withPackets(packet -> withTerms(packet, carried, latest)).step());
    }
    return steps;
  }

  private Value.Fields withTerms(
      Value.Fields stated, boolean carried, Map<List<Object>, Value> latest) {
    Value.Fields packet = stated.keeping(name -> !isOldPath(name));
    for (Credential credential : credentials) {
      List<Object> kind = List.of(credential.field(), packet.get("kind"));
      boolean valid =
          packet.has(credential.flag()) && packet.get(credential.flag()).equals(Value.of(true));
      packet = packet.keeping(name -> !name.equals(credential.flag()));
      if (!packet.has(credential.field())) {
        if (valid) {
          latest.put(kind, credential.fitting().apply(packet));
        }
        packet =
            packet.with(
                credential.field(),
                valid || carried
                    ? latest.getOrDefault(kind, credential.none())
                    : credential.none());
      }
    }
    return tracksPaths && packet.has("id")
        ? packet.with(PacketPaths.FIELD, new Value.SetOf(Set.of()))
        : packet;
  }

  private boolean isOldPath(String field) {
    return tracksPaths && field.equals(HopCounts.OLD_PATH.name());
  }
}
