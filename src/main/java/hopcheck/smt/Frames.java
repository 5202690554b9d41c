package hopcheck.smt;

import static hopcheck.formula.Formula.TRUE;
import static hopcheck.formula.Formula.and;
import static hopcheck.formula.Formula.exists;
import static hopcheck.formula.Formula.forAll;
import static hopcheck.formula.Formula.not;
import static hopcheck.formula.Formula.or;

import hopcheck.formula.Formula;
import hopcheck.formula.Solution;
import hopcheck.formula.Sort;
import hopcheck.module.Evaluation;
import hopcheck.module.Outline;
import hopcheck.module.Reaction;
import hopcheck.module.Symbols;
import hopcheck.module.Type;
import hopcheck.module.Val;
import hopcheck.module.Val.Fields;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import hopcheck.result.NoVerdict;
import hopcheck.result.Reason;
import hopcheck.scenario.Adversary;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Creates a formula's {@link FrameSlot}s, a fixed number for each node. An adversary may use one of
 * its slots at any time, for any packet that it can make.
 */
final class Frames {
  /** For each adversary's frame, whether it is sent with a packet that the adversary has made. */
  final Map<FrameSlot, Formula> makes = new LinkedHashMap<>();

  final Map<Queries.QueryTerms, FrameSlot> discoveries = new HashMap<>();

  private final Runs runs;
  private final Names names;
  private final Symbols symbols;
  private final Evaluation evaluation;
  private final Queries queries;

  /** The number of the made-up query. A module may test it, so the solver chooses it. */
  private final Formula madeUpNumber = Sort.INTEGER.unknown("made-up.query");

  Frames(Runs runs) {
    this.runs = runs;
    this.names = runs.names;
    this.symbols = runs.symbols;
    this.evaluation = runs.evaluation;
    this.queries = runs.queries;
  }

  void addAll() {
    runs.nodes().forEach(v -> runs.kinds.forEach(kind -> addFrames(v, kind)));
    queries.asked().forEach(this::discover);
  }

  private void addFrames(NodeId v, PacketKind kind) {
    boolean free = runs.setup.outline().changesQuery();
    if (!runs.isCorrect(v)) {
      addFrames(
          v,
          kind,
          runs.adversary(v).limit(kind),
          name ->
              free
                  ? Outline.anyQuery(symbols, name)
                  : header(queries.among(queries.all(), name, runs.facts)));
    } else if (free) {
      addFrames(
          v,
          kind,
          Slots.of(runs.instance.scenario(), runs.setup, kind) * queries.all().size(),
          name -> Outline.anyQuery(symbols, name));
    } else {
      for (Queries.QueryTerms q : queries.all()) {
        Fields header = header(queries.of(q));
        if (maySend(v, kind, header)) {
          addFrames(
              v,
              kind,
              q.isAsked() ? Slots.of(runs.instance.scenario(), runs.setup, kind) : 1,
              name -> header);
        }
      }
      if (runs.sentBy(v, kind).isEmpty()
          && queries.all().size() > 1
          && !runs.adversaries.isEmpty()) {
        // The query of an adversary's frame is an unknown, so even this node may seem able to
        // answer it. Steps needs a slot for that answer.
        addFrames(v, kind, 1, name -> header(queries.among(queries.all(), name, runs.facts)));
      }
    }
  }

  /** Whether some packet of a query could make a correct node send this kind. */
  private boolean maySend(NodeId v, PacketKind kind, Fields query) {
    Val sender = symbols.unknown("sender", Type.NAME, 0);
    Stream<Supplier<Reaction>> receptions =
        runs.kinds.stream()
            .map(
                heard ->
                    () ->
                        evaluation.receive(
                            Val.of(v), runs.anyMemory, sender, unknownPacket("any", heard, query)));
    Supplier<Reaction> wake =
        () -> evaluation.wake(Val.of(v), runs.anyMemory, Outline.anyTimer(symbols, "timer", query));
    return Stream.concat(receptions, Stream.of(wake))
        .flatMap(step -> Steps.tried(step).stream())
        .flatMap(step -> step.sends().stream())
        .anyMatch(send -> send.packet().kind().equals(kind.name()));
  }

  /** Adds slots that must be used in order. They are interchangeable, so that loses no run. */
  private void addFrames(NodeId v, PacketKind kind, int count, Function<String, Fields> query) {
    FrameSlot previous = null;
    for (int i = 0; i < count; i++) {
      String name = v + "." + kind.name() + (runs.sentBy(v, kind).size() + 1);
      boolean anyName =
          !runs.isCorrect(v)
              && (runs.adversary(v).repeats() || !runs.adversary(v).identities().isEmpty());
      FrameSlot frame =
          new FrameSlot(
              name,
              v,
              kind,
              Sort.BOOLEAN.unknown(name),
              runs.links.anyTime(name),
              anyName ? names.sort().unknown(name + ".sender") : names.of(v),
              unknownPacket(name, kind, query.apply(name)));
      if (previous != null) {
        runs.facts.add(frame.happens.implies(previous.happensBefore(frame.time)));
      }
      runs.facts.add(not(frame.time.clock().below(0)));
      runs.transmit(frame);
      previous = frame;
    }
  }

  private Fields unknownPacket(String name, PacketKind kind, Fields query) {
    return Outline.unknown(
        symbols,
        name,
        kind.name(),
        Objects.requireNonNull(runs.setup.module().packets().get(kind.name())),
        query,
        runs.room());
  }

  /** The source, target and number of one of the {@link Queries}. */
  Fields header(Formula query) {
    Formula number =
        queries.select(query, q -> q.isAsked() ? Sort.INTEGER.of(q.number()) : madeUpNumber);
    return new Fields(
        Map.of(
            "source",
            names.value(queries.source(query)),
            "target",
            names.value(queries.target(query)),
            "query",
            number.isConstant()
                ? Val.of(number.constant)
                : new Val.Unknown(Type.Base.INT, number)));
  }

  /**
   * Adds the request that a source sends when the timeline starts its discovery. Its fields may
   * depend on the source's memory, so those stay unknown until {@link Steps} constrains them.
   */
  private void discover(Queries.QueryTerms query) {
    NodeId v = names.read(query.source(), Solution.OF_CONSTANTS);
    Reaction start = evaluation.start(runs.anyMemory, header(queries.of(query)));
    if (start.sends().stream().anyMatch(send -> send.when() != TRUE)) {
      throw new NoVerdict(
          new Reason.BeyondModel(
              "whether Start sends depends on the node's memory, or on which links a network of this family has"));
    }
    for (Reaction.Send send : start.sends()) {
      String name = v + ".asks" + query.number();
      Fields packet = unknownPacket(name, kindOf(send), Steps.knownFields(send.packet()));
      discoveries.put(
          query,
          new FrameSlot(
              name, v, kindOf(send), TRUE, runs.links.timeOf(query.event()), names.of(v), packet));
      runs.transmit(Objects.requireNonNull(discoveries.get(query)));
    }
  }

  PacketKind kindOf(Reaction.Send send) {
    return runs.instance.scenario().vocabulary().packet(send.packet().kind());
  }

  /**
   * Action Send: an adversary sends a packet that it can make, or repeats a frame that it has
   * heard.
   */
  Formula maySend(FrameSlot own) {
    Adversary m = runs.adversary(own.node);
    Formula named =
        or(
            m.can(Adversary.Power.SPOOF)
                ? names.isName(own.sender)
                : own.sender.is(names.of(own.node)),
            exists(m.identities(), name -> own.sender.is(names.of(name))));
    Formula made = m.repeats() ? Sort.BOOLEAN.unknown(own.name + ".made") : TRUE;
    makes.put(own, and(own.happens, made));
    Formula repeats = exists(sentOfKind(own.kind), frame -> runs.repeats(own, frame));
    return made.then(
        and(
            named,
            names.isName(own.to),
            forAll(valuesIn(own.packet, Type.Base.NAME), name -> names.isName(symbols.name(name))),
            runs.derivations.canMake(own)),
        repeats);
  }

  private List<FrameSlot> sentOfKind(PacketKind kind) {
    return runs.transmissions.stream().filter(frame -> frame.kind.equals(kind)).toList();
  }

  private static List<Val> valuesIn(Fields packet, Type.Base type) {
    return packet.fields().values().stream()
        .flatMap(
            value -> value instanceof Val.Sequence list ? list.items().stream() : Stream.of(value))
        .filter(value -> value.isA(type))
        .toList();
  }
}
