package hopcheck.scenario;

import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import hopcheck.scenario.Adversary.Power;
import hopcheck.scenario.grammar.HopParser.AdversaryContext;
import hopcheck.scenario.grammar.HopParser.AtTimeContext;
import hopcheck.scenario.grammar.HopParser.IdentitiesContext;
import hopcheck.scenario.grammar.HopParser.LimitContext;
import hopcheck.scenario.grammar.HopParser.OnPacketContext;
import hopcheck.scenario.grammar.HopParser.PowersContext;
import hopcheck.scenario.grammar.HopParser.ValueContext;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Reads adversary statements: their powers, identities and limits, and through a {@link RuleReader}
 * their rules.
 */
final class AdversaryReader {
  static final int LARGEST_LIMIT = 1000;

  private final Scope scope;
  private final PacketReader packets;
  private final Set<NodeId> endNodes;
  private final Optional<Topology> topology;
  private final Draws draws;
  private final List<Adversary> adversaries = new ArrayList<>();
  private final Map<AdversaryContext, List<NodeId>> identities = new HashMap<>();

  /** The checks of rules that can be made only once all adversaries are known. */
  private final List<Runnable> lateChecks = new ArrayList<>();

  /** What --set independence=... says of every adversary that does not collude. */
  private Optional<Boolean> strictByOption = Optional.empty();

  AdversaryReader(
      Scope scope,
      PacketReader packets,
      Set<NodeId> endNodes,
      Optional<Topology> topology,
      Draws draws) {
    this.draws = draws;
    this.scope = scope;
    this.packets = packets;
    this.endNodes = endNodes;
    this.topology = topology;
  }

  List<Adversary> read() {
    String option = scope.overrides().set().get(Adversary.INDEPENDENCE);
    if (option != null && !scope.variableNames().contains(Adversary.INDEPENDENCE)) {
      scope.option(
          "--set " + Adversary.INDEPENDENCE, () -> strictByOption = Optional.of(isStrict(option)));
    }
    // Any rule may name any identity, so those are read first.
    scope.each(AdversaryContext.class, this::identities);
    scope.each(AdversaryContext.class, this::adversary);
    if (scope.faultless()) {
      lateChecks.forEach(Runnable::run);
    }
    return List.copyOf(adversaries);
  }

  private void identities(AdversaryContext statement) {
    List<NodeId> names = identities.computeIfAbsent(statement, all -> new ArrayList<>());
    for (IdentitiesContext line : statement.getRuleContexts(IdentitiesContext.class)) {
      names.addAll(scope.map(line.values().value(), scope::addIdentity));
      scope.require(
          statement.drawn == null
              && (statement.values() == null || statement.values().value().size() == 1),
          line,
          "an identity belongs to one adversary",
          "give each adversary a block of its own");
    }
  }

  private void adversary(AdversaryContext statement) {
    Set<Power> powers = EnumSet.noneOf(Power.class);
    Map<String, Integer> limits = new TreeMap<>();

    List<Boolean> readings = new ArrayList<>();
    for (PowersContext line : statement.getRuleContexts(PowersContext.class)) {
      scope.each(
          line.word(),
          word -> {
            Power power = Words.choose("power", word.getText(), Power.values());
            scope.require(
                !power.isAboutData() || scope.protocol().dataMonitor().isPresent(),
                word,
                "no protocol here counts data, so this has no effect",
                "");
            powers.add(power);
          });
    }
    List<NodeId> own = List.copyOf(identities.getOrDefault(statement, List.of()));
    RuleReader rules = new RuleReader(scope, packets, statement, powers, own);
    scope.each(
        statement.trait(),
        trait -> {
          if (trait instanceof LimitContext line
              && Words.lower(line.WORD().getText()).equals(Adversary.INDEPENDENCE)) {
            scope.require(readings.isEmpty(), line, "'independence' is set twice", "");
            scope.require(
                !powers.contains(Power.COLLUDE),
                line,
                "an adversary that can collude is not independent",
                "keep one of the two");
            readings.add(scope.read(line.value(), AdversaryReader::isStrict));
          } else if (trait instanceof LimitContext limit) {
            limit(limit, limits);
          } else if (trait instanceof AtTimeContext at) {
            rules.add(at);
          } else if (trait instanceof OnPacketContext on) {
            rules.add(on);
          }
        });
    Adversary anywhere =
        new Adversary(
            Optional.empty(),
            Collections.unmodifiableSet(powers),
            own,
            !powers.contains(Power.COLLUDE) && strictByOption.orElse(readings.contains(true)),
            Collections.unmodifiableMap(limits),
            rules.rules());
    int first = adversaries.size();
    if (statement.drawn != null) {
      Set<NodeId> taken = new HashSet<>(endNodes);
      adversaries.forEach(other -> other.node().ifPresent(taken::add));
      draws.nodes(statement.drawn, taken).forEach(node -> adversaries.add(anywhere.at(node)));
    } else if (statement.values() == null) {
      adversaries.add(anywhere);
    } else {
      scope.each(statement.values().value(), name -> adversaries.add(anywhere.at(place(name))));
    }
    List<Adversary> these = List.copyOf(adversaries.subList(first, adversaries.size()));
    lateChecks.add(() -> rules.checkPartners(these, adversaries, topology.orElseThrow()));
  }

  private static boolean isStrict(String reading) {
    return Words.choose(Adversary.INDEPENDENCE, reading, List.of("default", "strict"))
        .equals("strict");
  }

  private NodeId place(ValueContext name) {
    NodeId node = scope.node(name);
    scope.require(
        !endNodes.contains(node),
        name,
        "an end of a discovery cannot be an adversary",
        "the properties are promises to two correct end nodes");
    scope.require(
        adversaries.stream().noneMatch(other -> other.node().equals(Optional.of(node))),
        name,
        "this node is an adversary already",
        "put all its lines in one block");
    return node;
  }

  private void limit(LimitContext limit, Map<String, Integer> limits) {
    List<String> known =
        Stream.concat(
                scope.vocabulary().packets().stream().map(PacketKind::limit),
                Stream.of(Adversary.EDITS))
            .toList();
    String name = Words.lower(limit.WORD().getText());
    if (!known.contains(name)) {
      throw Words.unknown(
          "word",
          name,
          Stream.concat(
                  known.stream(),
                  Stream.of("can", "on", "at", "identities", Adversary.INDEPENDENCE))
              .toList());
    }
    scope.require(!limits.containsKey(name), limit, "'" + name + "' is set twice", "");
    limits.put(
        name, scope.read(limit.value(), text -> (int) Dimension.whole(text, 0, LARGEST_LIMIT)));
  }
}
