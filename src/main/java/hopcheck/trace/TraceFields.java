package hopcheck.trace;

import hopcheck.engine.Systems;
import hopcheck.harness.Credential;
import hopcheck.harness.Deployment;
import hopcheck.harness.PacketPaths;
import hopcheck.harness.Value;
import hopcheck.scenario.Scenario;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Translates between the packets of the model and those of a trace file. The model has each
 * credential as a term. A file has the term, or a flag that says whether it is valid, or both. A
 * file may leave out a reply's paths too, which the model works out.
 *
 * @param examples a packet of each kind, the reply last
 */
public record TraceFields(List<Credential> credentials, List<Value.Fields> examples) {

  public static TraceFields of(Scenario scenario) {
    Deployment deployment = scenario.deploy();
    return new TraceFields(
        deployment.credentials(),
        Systems.start(scenario, deployment).exampleSteps().stream()
            .filter(step -> step.has("frame"))
            .map(step -> step.record("frame").record("packet"))
            .toList());
  }

  /** The fields that a file need not have. */
  Set<String> optional() {
    Set<String> names =
        new HashSet<>(
            examples.stream().anyMatch(PacketPaths::areIn) ? Set.of(PacketPaths.FIELD) : Set.of());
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
   * The packet with every field that a file may have, as a template for checking types. It gets a
   * reply's credentials, since their lists are not empty and so show the items' type.
   */
  Value.Fields withEveryField(Value.Fields example) {
    Value.Fields packet = withFlags(example);
    for (Credential credential : credentials) {
      packet =
          packet.with(
              credential.field(), credential.fitting().apply(examples.get(examples.size() - 1)));
    }
    return packet;
  }

  /**
   * The possible sequences of model steps for a file. A flag does not say which invalid credential
   * a packet has, so there can be two: one takes it for random bytes, and the other for the latest
   * valid credential on that kind of packet.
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

    return Mismatch.between(
        file,
        TraceMigration.asFarAs(
            file,
            model.withPackets(
                packet -> withFlags(packet).keeping(name -> !unstated.contains(name)))));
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
    Value.Fields packet = stated;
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
    boolean hasPaths =
        examples.stream()
            .anyMatch(one -> one.get("kind").equals(stated.get("kind")) && PacketPaths.areIn(one));
    return hasPaths ? packet.with(PacketPaths.FIELD, new Value.SetOf(Set.of())) : packet;
  }
}
