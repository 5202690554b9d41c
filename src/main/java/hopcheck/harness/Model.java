package hopcheck.harness;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * How TLC is to check a deployment. Its settings arrive as Case.protocol, and together its modules
 * define:
 *
 * <ul>
 *   <li>Init, Next, TypeOK, and View, the variables without step and outcome.
 *   <li>Do(s), which takes the step that a record describes, and must be deterministic.
 *   <li>Environment and AdversarySteps(m, n): the steps of the timeline and the radio, and those of
 *       adversary m with n edits. With timers and no clock, the first is SettlingEnvironment.
 *   <li>Observed(v), a correct node's state, and Witnesses, the accepted routes.
 *   <li>An invariant for each property, and Broken, the names of those that fail.
 *   <li>In a reduction, ReducedInit, ReducedNext and ReducedView. Each of its rules is guarded by
 *       Applies("name"), and needs a case in ReductionTest.
 * </ul>
 *
 * @param module the module in spec/ that has the protocol, its adversary and the search's edits
 * @param prefix what the names of its operators start with, if it extends another protocol's
 * @param reduction a module that searches the same model with fewer steps
 * @param given the text of a protocol's own modules, by their names, if ProtocolSystem takes one in
 * @param termFields the fields of packets and facts that hold a term, or a sequence of them
 * @param settings the value of Case.protocol
 * @param quantities the record fields, at any depth, whose integers may be scaled by one factor
 * @param conditions what the search takes as given, in words
 * @param bounds what an edit is, in words
 * @param metric how it writes a route's metric
 */
public record Model(
    String module,
    String prefix,
    Optional<String> reduction,
    Map<String, String> given,
    Set<String> termFields,
    Translation translation,
    Value.Fields settings,
    Set<String> quantities,
    List<String> conditions,
    List<String> bounds,
    RouteMetric metric) {
  /** The model of a protocol whose TLA+ modules have the usual names: GtsrEdits, GtsrReduced. */
  public static Model of(
      String protocol,
      Value.Fields settings,
      Set<String> quantities,
      List<String> conditions,
      List<String> bounds) {
    return new Model(
        protocol + "Edits",
        "",
        Optional.of(protocol + "Reduced"),
        Map.of(),
        Set.of(),
        Translation.NONE,
        settings,
        quantities,
        conditions,
        bounds,
        new RouteMetric.Hops());
  }

  /** The same model with some constants changed, and with these quantities and conditions. */
  public Model with(Value.Fields constants, Set<String> scaled, List<String> assumed) {
    return new Model(
        module,
        prefix,
        reduction,
        given,
        termFields,
        translation,
        settings.with(constants),
        scaled,
        assumed,
        bounds,
        metric);
  }

  public Model with(RouteMetric other) {
    return new Model(
        module,
        prefix,
        reduction,
        given,
        termFields,
        translation,
        settings,
        quantities,
        conditions,
        bounds,
        other);
  }

  public Model unreduced() {
    return new Model(
        module,
        prefix,
        Optional.empty(),
        given,
        termFields,
        translation,
        settings,
        quantities,
        conditions,
        bounds,
        metric);
  }
}
