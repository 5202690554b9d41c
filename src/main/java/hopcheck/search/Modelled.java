package hopcheck.search;

import hopcheck.result.Reason;
import hopcheck.scenario.Scenario;
import java.util.List;
import java.util.Optional;

/** Which properties a scenario's model can judge. The others never get the verdict "holds". */
final class Modelled {
  private Modelled() {}

  static List<String> among(List<String> properties, Scenario searched) {
    return properties.stream().filter(p -> whyNot(List.of(p), searched).isEmpty()).toList();
  }

  /** Why the model leaves one of these properties out, if it does. */
  static Optional<Reason> whyNot(List<String> properties, Scenario searched) {
    if (!searched.properties().containsAll(properties)) {
      return Optional.of(otherProtocol(searched));
    }
    return searched.ownProperties().stream()
        .filter(own -> properties.contains(own.name()))
        .flatMap(own -> own.whyNotModelled(searched).stream())
        .findFirst()
        .map(why -> new Reason.BeyondModel(why + ". 'fuzz' plays more random runs"));
  }

  static Reason otherProtocol(Scenario searched) {
    return new Reason.BeyondModel(
        "a search takes one protocol, here %s, and says nothing of the other's properties. Check those in a file that expects them alone"
            .formatted(searched.vocabulary().name()));
  }
}
