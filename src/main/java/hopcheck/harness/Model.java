package hopcheck.harness;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * How TLC is to check a deployment. docs/architecture.md lists what the modules define.
 *
 * @param module the module in spec/ that has the protocol, its adversary and the search's edits
 * @param prefix what the names of its operators start with, if it extends another protocol's
 * @param reduction a module that searches the same model with fewer steps
 * @param given the text of a protocol's own modules, by their names, if ProtocolSystem takes one in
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
    TermFields terms,
    Value.Fields settings,
    Set<String> quantities,
    List<String> conditions,
    List<String> bounds,
    RouteMetric metric) {
  /**
   * The model of a protocol whose modules have the usual names, such as DvSrpEdits and
   * DvSrpReduced.
   */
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
        TermFields.NONE,
        settings,
        quantities,
        conditions,
        bounds,
        new RouteMetric.Hops());
  }

  public Model with(RouteMetric other) {
    return new Model(
        module, prefix, reduction, given, terms, settings, quantities, conditions, bounds, other);
  }

  public Model unreduced() {
    return new Model(
        module,
        prefix,
        Optional.empty(),
        given,
        terms,
        settings,
        quantities,
        conditions,
        bounds,
        metric);
  }
}
