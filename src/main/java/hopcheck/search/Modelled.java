package hopcheck.search;

import hopcheck.scenario.OwnProperty;
import hopcheck.scenario.Scenario;
import hopcheck.text.Words;
import java.util.List;

/** Which properties the model of a searched scenario can judge. The others can never hold. */
final class Modelled {
  private Modelled() {}

  static List<String> among(List<String> properties, Scenario searched) {
    List<String> unfit = unfit(properties, searched);
    return properties.stream()
        .filter(property -> searched.properties().contains(property) && !unfit.contains(property))
        .toList();
  }

  /** Why the model leaves some of these properties out. */
  static String whyNot(List<String> properties, Scenario searched) {
    List<String> unfit = unfit(properties, searched);
    return unfit.isEmpty()
        ? "a search takes one protocol, here %s, and says nothing of the other's properties. Check those in a file that expects them alone"
            .formatted(searched.vocabulary().name())
        : "the model has only the logarithm of a product, so no search can judge 'metric' or 'actual' in %s. 'fuzz' plays more random runs"
            .formatted(Words.list(unfit, "and"));
  }

  /** The scenario's own properties that test a metric which the model does not have. */
  private static List<String> unfit(List<String> properties, Scenario searched) {
    return searched.ownProperties().stream()
        .filter(own -> properties.contains(own.name()) && !own.fits(searched))
        .map(OwnProperty::name)
        .toList();
  }
}
