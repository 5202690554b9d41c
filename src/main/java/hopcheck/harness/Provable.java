package hopcheck.harness;

import hopcheck.module.ProtocolModule;
import hopcheck.module.Setup;
import hopcheck.network.Arc;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;

/**
 * What a proof needs of a deployment: the module that its nodes follow, apart from any network.
 *
 * @param isOff whether a check is switched off, by its name in lower case
 * @param unit the module's integer for a metric of 1
 * @param metrics the module's metric for each link of the network at hand
 */
public record Provable(
    ProtocolModule module,
    Map<String, Object> settings,
    Predicate<String> isOff,
    long unit,
    ToLongFunction<Arc> metrics) {
  public static Provable of(Setup setup) {
    return new Provable(setup.module(), setup.settings(), setup.isOff(), 1, setup::metric);
  }
}
