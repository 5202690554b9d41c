package hopcheck.smt;

import static hopcheck.formula.Formula.TRUE;
import static hopcheck.formula.Formula.and;
import static hopcheck.formula.Formula.exists;
import static hopcheck.formula.Formula.not;
import static hopcheck.formula.Formula.or;

import hopcheck.formula.Formula;
import hopcheck.formula.Sort;
import hopcheck.module.Setup;
import hopcheck.module.Surroundings;
import hopcheck.module.Symbols;
import hopcheck.module.Type;
import hopcheck.module.Val;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.scenario.Adversary;
import hopcheck.scenario.Scenario;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;

/**
 * The arbitrary network that a proof is about. Names are integers, so there is any number of nodes,
 * and links and metrics are uninterpreted functions. The adversaries and their powers are the
 * scenario's.
 */
final class AnyNetwork implements Surroundings {
  /**
   * What a proof assumes about the links.
   *
   * @param twoWay each link has a reverse with the same metric, which is up at the same times
   * @param positive each link's metric is above 0. It is not assumed where the module's integers
   *     are rounded or logarithms
   * @param steady each link is always up
   */
  record LinkAssumptions(boolean twoWay, boolean positive, boolean steady) {
    static final LinkAssumptions PLAINEST = new LinkAssumptions(true, true, true);

    LinkAssumptions and(LinkAssumptions other) {
      return new LinkAssumptions(
          twoWay && other.twoWay, positive && other.positive, steady && other.steady);
    }

    static LinkAssumptions of(Scenario scenario, Setup protocol) {
      Network network = scenario.network();
      ToLongFunction<Arc> metric = protocol.metrics()::actual;
      Set<Arc> arcs = network.arcs().keySet();
      return new LinkAssumptions(
          scenario.outages().stream()
                  .allMatch(down -> down.stream().allMatch(arc -> down.contains(arc.reversed())))
              && arcs.stream()
                  .allMatch(
                      arc ->
                          network.has(arc.reversed())
                              && metric.applyAsLong(arc) == metric.applyAsLong(arc.reversed())),
          protocol.metrics().unit() == 1
              && arcs.stream().allMatch(arc -> metric.applyAsLong(arc) > 0),
          scenario.outages().stream().allMatch(Set::isEmpty));
    }
  }

  /**
   * An adversary and its node. One placed "at any node" may be anywhere but at a source or target.
   */
  private record Placed(Adversary powers, Formula node) {}

  final Symbols symbols;
  private final Setup protocol;
  final LinkAssumptions shape;
  private final List<Placed> adversaries = new ArrayList<>();
  private final Consumer<Formula> facts;

  AnyNetwork(Scenario scenario, Setup protocol, LinkAssumptions shape, Consumer<Formula> facts) {
    this.protocol = protocol;
    this.shape = shape;

    this.facts = facts;
    // Number every name that the scenario or the module mentions. A module's string may be a name.
    Set<NodeId> named = new LinkedHashSet<>();
    scenario.pairs().forEach(ends -> named.addAll(List.of(ends.from(), ends.to())));
    for (Adversary m : scenario.adversaries()) {
      m.node().ifPresent(named::add);
      named.addAll(m.identities());
    }
    protocol.module().strings().forEach(text -> named.add(new NodeId(text)));
    scenario.ownProperties().forEach(own -> named.addAll(own.mentioned()));
    this.symbols = new Symbols(List.copyOf(named), Sort.INTEGER);
    for (Adversary m : scenario.adversaries()) {
      Formula node = m.node().map(this::name).orElseGet(() -> Sort.INTEGER.unknown("adversary"));
      adversaries.add(new Placed(m, node));
      facts.accept(
          not(
              exists(
                  scenario.pairs(),
                  ends -> or(node.is(name(ends.from())), node.is(name(ends.to()))))));
    }
  }

  Formula name(NodeId node) {
    return symbols.name(Val.of(node));
  }

  /** An adversary has this name, as its own or as a further identity, and so holds its keys. */
  Formula isAdversarys(Formula name) {
    return exists(adversaries, m -> isNameOf(m, name));
  }

  private Formula isNameOf(Placed m, Formula name) {
    return or(name.is(m.node()), exists(m.powers().identities(), own -> name.is(name(own))));
  }

  /** An adversary in range of the node could have sent it a packet under this sender's name. */
  Formula mayBeForged(Formula sender, Formula node, Formula time) {
    Formula anyones =
        or(
            isAdversarys(sender),
            Formula.of(adversaries.stream().anyMatch(m -> m.powers().can(Adversary.Power.SPOOF))));
    return exists(
        adversaries,
        m -> and(isUp(m.node(), node, time), m.powers().repeats() ? anyones : isNameOf(m, sender)));
  }

  /** A correct sender's frame can reach a node: over their link, or as an adversary repeats it. */
  Formula mayReach(Formula sender, Formula node, Formula time) {
    return or(
        isUp(sender, node, time),
        exists(adversaries, m -> and(Formula.of(m.powers().repeats()), linked(m.node(), node))));
  }

  boolean repeats() {
    return adversaries.stream().anyMatch(m -> m.powers().repeats());
  }

  /** The link exists, and is up at this time. */
  Formula isUp(Formula from, Formula to, Formula time) {
    return shape.steady()
        ? linked(from, to)
        : and(
            linked(from, to),
            Formula.call("up", Sort.BOOLEAN, from, to, time),
            shape.twoWay() ? Formula.call("up", Sort.BOOLEAN, to, from, time) : TRUE);
  }

  Formula linked(Formula from, Formula to) {
    Formula forth = Formula.call("linked", Sort.BOOLEAN, from, to);
    return and(
        not(from.is(to)),
        forth,
        shape.twoWay() ? Formula.call("linked", Sort.BOOLEAN, to, from) : TRUE);
  }

  @Override
  public Formula linked(Val from, Val to) {
    return linked(symbols.name(from), symbols.name(to));
  }

  @Override
  public Val metric(Val from, Val to) {
    Formula forth = Formula.call("metric", Sort.INTEGER, symbols.name(from), symbols.name(to));
    Formula back = Formula.call("metric", Sort.INTEGER, symbols.name(to), symbols.name(from));
    facts.accept(
        and(shape.twoWay() ? forth.is(back) : TRUE, shape.positive() ? not(forth.below(1)) : TRUE));
    return new Val.Unknown(Type.Base.INT, forth);
  }

  @Override
  public Val measuringError(Val at, Val other) {
    LongSummaryStatistics errors = protocol.metrics().errors();
    Formula error = Formula.call("error", Sort.INTEGER, symbols.name(at), symbols.name(other));
    if (errors.getMin() == errors.getMax()) {
      return Val.of(errors.getMin());
    }
    facts.accept(and(not(error.below(errors.getMin())), error.atMost(errors.getMax())));
    return new Val.Unknown(Type.Base.INT, error);
  }

  @Override
  public Val distance(Val from, Val to) {
    return new Val.Unknown(
        Type.Base.INT,
        Formula.call("distance", Sort.INTEGER, symbols.name(from), symbols.name(to)));
  }

  @Override
  public Val setting() {
    return Val.of(protocol.settings());
  }

  @Override
  public Formula on(String check) {
    return Formula.of(!protocol.isOff().test(Words.lower(check)));
  }
}
