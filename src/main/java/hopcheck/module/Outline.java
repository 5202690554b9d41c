package hopcheck.module;

import hopcheck.formula.Formula;
import hopcheck.formula.Sort;
import hopcheck.module.Val.Fields;
import hopcheck.module.Val.Member;
import hopcheck.network.NodeId;
import hopcheck.term.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * What a module can do, as one evaluation over wholly unknown packets and facts shows it. That
 * takes every branch, so it also finds the module's wrong types and undeclared fields before any
 * run.
 *
 * @param checks the names that the module passes to Fails or On
 * @param guards the other reasons for which it rejects a packet
 * @param broadcast for each kind of packet that it sends, whether that goes to all in range
 * @param routeFields the fields of an accepted route
 * @param confidential the fields of a packet for one node that others cannot read
 * @param innocence the module's ReplyInnocence: the properties, most important first, by which the
 *     most favourable of a reply's possible paths is picked. Empty unless routes are judged by such
 *     paths
 * @param changesQuery whether a packet or a fact can have another query than the packet at hand
 * @param room how many items each list had in that evaluation
 * @param factsOfAKind how many facts of each kind the memory had in that evaluation
 */
public record Outline(
    List<String> checks,
    List<String> guards,
    Map<String, Boolean> broadcast,
    Set<String> routeFields,
    List<String> properties,
    Set<String> confidential,
    List<String> innocence,
    boolean hasTimers,
    boolean changesQuery,
    boolean readsMetrics,
    int room,
    int factsOfAKind) {
  /**
   * Limits on {@code room}. Between them it exceeds every small integer in the module, as a branch
   * may need a list or a number of facts that large.
   */
  private static final int LEAST_ROOM = 3;

  private static final int MOST_ROOM = 12;

  /**
   * An arbitrary network, with known settings. It records the checks that the module asks about.
   */
  static class Anywhere implements Surroundings {
    private final Val setting;
    private final Set<String> checks = new LinkedHashSet<>();
    private boolean judging;
    private boolean readsMetrics;

    Anywhere(Map<String, Object> setting) {
      this.setting = Val.of(setting);
    }

    @Override
    public Val setting() {
      return setting;
    }

    @Override
    public Formula on(String check) {
      checks.add(check);
      return Sort.BOOLEAN.unknown(check);
    }

    @Override
    public Formula linked(Val from, Val to) {
      return Sort.BOOLEAN.unknown("linked");
    }

    @Override
    public Val metric(Val from, Val to) {
      readsMetrics = true;
      return new Val.Unknown(Type.Base.INT, Sort.INTEGER.unknown("metric"));
    }

    @Override
    public Val measuringError(Val at, Val other) {
      return new Val.Unknown(Type.Base.INT, Sort.INTEGER.unknown("error"));
    }

    @Override
    public Val distance(Val from, Val to) {
      if (!judging) {
        throw new ModuleError("no node knows Distance", "it is for Properties only");
      }
      return new Val.Unknown(Type.Base.INT, Sort.INTEGER.unknown("distance"));
    }
  }

  public boolean listsPath() {
    return routeFields.contains("path");
  }

  /** Whether a route is judged by the paths that its reply could have come by. */
  public boolean tracesReplies() {
    return !innocence.isEmpty();
  }

  /** A packet for one node, as another node overhears it. */
  public Fields overheard(Fields packet) {
    Map<String, Val> fields = new TreeMap<>(packet.fields());
    fields.replaceAll(
        (name, value) ->
            confidential.contains(name) && value.isA(Type.TERM) ? Val.of(Term.FORGED) : value);
    return new Fields(fields);
  }

  /** Any packet or fact of a kind, with this query. Each sequence has room for so many items. */
  public static Fields unknown(
      Symbols symbols, String label, String kind, Map<String, Type> types, Fields query, int room) {
    SortedMap<String, Val> fields = new TreeMap<>(query.fields());
    types.forEach(
        (name, type) ->
            fields.computeIfAbsent(
                name, absent -> symbols.unknown(label + "." + name, type, room)));
    fields.put("kind", Val.of(kind));
    return new Fields(fields);
  }

  public static Fields anyQuery(Symbols symbols, String label) {
    Map<String, Val> fields = new TreeMap<>();
    ProtocolModule.QUERY.forEach(
        (name, type) -> fields.put(name, symbols.unknown(label + "." + name, type, 0)));
    return new Fields(fields);
  }

  /** An arbitrary timer of a query, as Wake receives it: its slot and its note are unknown. */
  public static Fields anyTimer(Symbols symbols, String label, Fields about) {
    Map<String, Val> fields = new TreeMap<>(about.fields());
    fields.keySet().retainAll(ProtocolModule.QUERY.keySet());
    Stream.of("slot", "note")
        .forEach(
            name ->
                fields.put(
                    name, symbols.unknown(label + "." + name, new Type(Type.Base.NAME, true), 1)));
    return new Fields(fields);
  }

  /** A few facts of each kind, of which nothing is known, not even whether they are there. */
  public static Val.Members anyMemory(
      ProtocolModule module, Symbols symbols, int room, int factsOfAKind) {
    List<Member<Val>> facts = new ArrayList<>();
    for (int i = 0; i < factsOfAKind; i++) {
      module
          .facts()
          .forEach(
              (kind, types) ->
                  facts.add(
                      new Member<>(
                          Sort.BOOLEAN.unknown(kind),
                          unknown(symbols, kind, kind, types, new Fields(Map.of()), room))));
    }
    return new Val.Members(facts);
  }

  static Outline of(ProtocolModule module, Constructs text, Map<String, Object> setting) {
    // Any string may be the name of a node.
    Symbols symbols = new Symbols(text.strings.stream().map(NodeId::new).toList());
    Anywhere anywhere = new Anywhere(setting);
    Evaluation evaluation = new Evaluation(module, symbols, anywhere);
    Fields query = anyQuery(symbols, "query");
    int room =
        (int)
            Stream.concat(text.integers.stream(), setting.values().stream())
                .filter(Long.class::isInstance)
                .mapToLong(number -> (Long) number + 1)
                .filter(number -> number <= MOST_ROOM)
                .reduce(LEAST_ROOM, Math::max);
    int factsOfAKind = text.counts ? room + 1 : LEAST_ROOM;
    Val memory = anyMemory(module, symbols, room, factsOfAKind);

    Val node = symbols.unknown("node", Type.NAME, 0);
    Val sender = symbols.unknown("sender", Type.NAME, 0);
    List<Reaction> steps = new ArrayList<>(List.of(evaluation.start(memory, query)));
    steps.add(evaluation.wake(node, memory, anyTimer(symbols, "timer", query)));
    List<String> innocence = evaluation.strings("ReplyInnocence");
    Set<String> accepting = new HashSet<>();
    List<Member<Fields>> made = new ArrayList<>();
    List<Reaction> screenings = new ArrayList<>();
    module
        .packets()
        .forEach(
            (kind, types) -> {
              Fields packet = unknown(symbols, kind, kind, types, query, room);
              steps.add(evaluation.receive(node, memory, sender, packet));
              if (!steps.get(steps.size() - 1).routes().isEmpty()) {
                accepting.add(kind);
                var unused =
                    List.of(
                        evaluation.lineage(packet, packet),
                        evaluation.isForgeable(node, packet),
                        evaluation.stemsFrom(packet, packet));
              }
              screenings.add(evaluation.screen(node, memory, sender, packet));
              made.addAll(evaluation.remembered(node, packet));
            });

    Set<String> reasons = new LinkedHashSet<>(text.reasons);
    for (Reaction step : Stream.concat(steps.stream(), screenings.stream()).toList()) {
      Evaluation.forms(List.of(new Member<>(Formula.TRUE, step.verdict())))
          .forEach(verdict -> reasons.add(verdict.value().string()));
      made.addAll(step.facts());
      step.sends().forEach(send -> made.add(new Member<>(send.when(), send.packet())));
    }
    Set<String> checks = new LinkedHashSet<>(text.checks);
    checks.addAll(anywhere.checks);
    reasons.removeAll(checks);
    reasons.removeAll(List.of(Reaction.OK, Reaction.IGNORED));

    var unusedState = evaluation.observed(node, memory);
    Fields route = route(module, steps);
    Map<String, Boolean> broadcast = addressing(steps);
    if (!innocence.isEmpty()
        && (!Set.of("length", "loop-freedom").containsAll(innocence)
            || route.fields().containsKey("path")
            || accepting.stream().anyMatch(kind -> broadcast.getOrDefault(kind, true)))) {
      throw new ModuleError(
              "ReplyInnocence lists \"length\", \"loop-freedom\" or both, for a route that has no path and comes in a packet for one node",
              "")
          .at(module.definition("ReplyInnocence").getLocation());
    }
    anywhere.judging = true;
    if (route.fields().containsKey("path")) {
      var unused = evaluation.trueMetric(route);
    }
    return new Outline(
        List.copyOf(checks),
        List.copyOf(reasons),
        broadcast,
        route.fields().keySet(),
        List.copyOf(evaluation.properties(route).value().keySet()),
        Set.copyOf(evaluation.strings("ConfidentialFields")),
        innocence,
        steps.stream().anyMatch(step -> !step.timers().isEmpty()),
        made.stream()
            .anyMatch(
                one -> !one.value().fields().entrySet().containsAll(query.fields().entrySet())),
        anywhere.readsMetrics,
        room,
        factsOfAKind);
  }

  private static Map<String, Boolean> addressing(List<Reaction> steps) {
    Map<String, Boolean> broadcast = new HashMap<>();
    for (Reaction.Send send : steps.stream().flatMap(step -> step.sends().stream()).toList()) {
      if (broadcast.computeIfAbsent(send.packet().kind(), kind -> send.to().isEmpty())
          != send.to().isEmpty()) {
        throw new ModuleError(
                "a " + send.packet().kind() + " is both broadcast and sent to one node",
                "declare one kind of packet for each")
            .at(send.packet().origin());
      }
    }
    return broadcast;
  }

  /** Returns one route that the module accepts, and checks that all others have the same fields. */
  private static Fields route(ProtocolModule module, List<Reaction> steps) {
    List<Fields> routes =
        steps.stream().flatMap(step -> step.routes().stream()).map(Member::value).toList();
    if (routes.isEmpty() || !steps.get(0).routes().isEmpty() || !steps.get(1).routes().isEmpty()) {
      throw new ModuleError(
              "Receive must accept routes, and Start and Wake none",
              "have the source Accept([path |-> ...])")
          .at(module.definition(ProtocolModule.RECEIVE).getLocation());
    }
    Map<String, Type> meant =
        Map.of("path", new Type(Type.Base.NAME, true), "hops", Type.INT, "metric", Type.INT);
    for (Fields route : routes) {
      if (!Values.areAlike(route, routes.get(0))) {
        throw new ModuleError(
                "this route has other fields than another that the module accepts", "")
            .at(route.origin());
      }
      meant.forEach(
          (name, type) -> {
            if (route.fields().containsKey(name) && !route.get(name).isA(type)) {
              throw ModuleError.expected(type + " as a route's " + name, route.get(name))
                  .at(route.origin());
            }
          });
    }
    return routes.get(0);
  }
}
