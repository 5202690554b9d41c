package hopcheck.modular;

import hopcheck.formula.Formula;
import hopcheck.harness.AdversaryMoves;
import hopcheck.harness.Edit;
import hopcheck.harness.Frame;
import hopcheck.harness.PacketPaths;
import hopcheck.harness.Position;
import hopcheck.module.Evaluation;
import hopcheck.module.KnownReaction;
import hopcheck.module.ModuleError;
import hopcheck.module.ProtocolModule;
import hopcheck.module.Reaction;
import hopcheck.module.Type;
import hopcheck.module.Val;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import hopcheck.node.Trail;
import hopcheck.node.Trails;
import hopcheck.term.Knowledge;
import hopcheck.term.Term;
import hopcheck.text.Words;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * The one adversary for every module: action Send of module ProtocolSystem. It puts any value in
 * any field, but only the terms that it can make. It sends noise in place of any other.
 */
final class ModuleAdversary implements AdversaryMoves<ModulePacket> {
  private final NodeId self;
  private final ModuleDeployment deployment;
  private final Knowledge knowledge;
  private final Evaluation checked;
  private final Evaluation unchecked;
  private final Memory memory = new Memory();

  /** Updates to {@link #memory}, put off until it is read. Most adversaries never read it. */
  private final Deque<Runnable> pending = new ArrayDeque<>();

  /** For each kind of packet, the addressee of the last one that the adversary passed on. */
  private final Map<PacketKind, NodeId> nextHops = new HashMap<>();

  /** For each frame, the size of the memory before it. A correct node would act on those facts. */
  private final Map<Frame<ModulePacket>, Integer> factsBefore = new HashMap<>();

  /** The frames that the adversary has heard, by their kinds. */
  private final Map<PacketKind, List<Frame<ModulePacket>>> heard = new HashMap<>();

  private final Position position;

  private @Nullable Frame<ModulePacket> screened;
  private @Nullable Frame<ModulePacket> lastBroadcast;
  private int madeUp;

  ModuleAdversary(Position position, ModuleDeployment deployment) {
    this.position = position;
    this.self = position.self();
    this.deployment = deployment;
    this.knowledge = new Knowledge(owner -> position.holdsKeysOf(new NodeId(owner)));
    this.checked = deployment.setup().evaluation();
    this.unchecked = deployment.withoutChecks().evaluation();
  }

  @Override
  public void learn(Frame<ModulePacket> frame) {
    Term.in(opened(frame).fields().values()).forEach(knowledge::learn);
    lastBroadcast = frame.kind().broadcast() ? frame : lastBroadcast;
    heard.computeIfAbsent(frame.kind(), kind -> new ArrayList<>()).add(frame);
    if (!frame.equals(screened)) {
      pending.add(() -> screenNow(frame));
    }
  }

  @Override
  public void sent(ModulePacket packet) {
    pending.add(
        () -> memory.addAll(KnownReaction.read(checked.remembered(Val.of(self), packet.value()))));
  }

  @Override
  public Optional<String> screen(Frame<ModulePacket> frame) {
    catchUp();
    screened = frame;
    return screenNow(frame);
  }

  /** Operator Opened: the packet, with confidential fields hidden unless it holds an end's keys. */
  private ModulePacket opened(Frame<ModulePacket> frame) {
    boolean readable =
        frame.to().isEmpty()
            || position.holdsKeysOf(frame.to().get())
            || position.holdsKeysOf(frame.sender());
    return readable
        ? frame.packet()
        : frame
            .packet()
            .with(
                KnownReaction.reader()
                    .fields(deployment.setup().outline().overheard(frame.packet().value())));
  }

  /**
   * Operator Traced: attaches the paths that the packet could have come by. A route that lists its
   * nodes needs none.
   */
  @Override
  public Frame<ModulePacket> traced(Frame<ModulePacket> frame) {
    if (deployment.setup().outline().listsPath()
        || (frame.kind().broadcast() && deployment.setup().outline().tracesReplies())) {
      return frame.with(frame.packet().with(Trails.from(self)));
    }
    List<Frame<ModulePacket>> earlier = heard.getOrDefault(frame.kind(), List.of());
    List<Trails> originals =
        earlier.stream()
            .filter(other -> !frame.sender().equals(self) && other.hasSameBytes(frame))
            .map(other -> other.packet().trails())
            .toList();
    List<PacketPaths.Heard> alike = new ArrayList<>();
    List<PacketPaths.Heard> computable = new ArrayList<>();
    for (Frame<ModulePacket> other : earlier) {
      Evaluation.Lineage lineage = checked.lineage(opened(other).value(), frame.packet().value());
      PacketPaths.Heard origin =
          new PacketPaths.Heard(
              other.packet().trails(),
              other.to().equals(Optional.of(self)) && lineage.returned() == Formula.TRUE);
      alike.addAll(lineage.same() == Formula.TRUE ? List.of(origin) : List.of());
      computable.addAll(
          Formula.and(lineage.same(), lineage.computable()) == Formula.TRUE
              ? List.of(origin)
              : List.of());
    }
    List<Trail> onward = PacketPaths.onward(self, computable);
    return frame.with(
        frame
            .packet()
            .with(
                !originals.isEmpty()
                    ? PacketPaths.repeated(self, originals)
                    : PacketPaths.of(
                        self,
                        onward.isEmpty() ? PacketPaths.onward(self, alike) : onward,
                        checked.isForgeable(Val.of(self), frame.packet().value())
                            == Formula.TRUE)));
  }

  private void catchUp() {
    while (!pending.isEmpty()) {
      pending.remove().run();
    }
  }

  private Optional<String> screenNow(Frame<ModulePacket> frame) {
    factsBefore.putIfAbsent(frame, memory.facts().size());
    Optional<KnownReaction> step =
        tried(
            () ->
                checked.screen(
                    Val.of(self), memory.value(), Val.of(frame.sender()), opened(frame).value()));
    step.ifPresent(taken -> memory.addAll(taken.facts()));
    return step.isEmpty()
        ? Optional.of("undefined")
        : step.filter(KnownReaction::rejects).map(taken -> Words.lower(taken.verdict()));
  }

  /** Evaluates a step, or gives empty on an error. Only a correct node's step must be defined. */
  private static Optional<KnownReaction> tried(Supplier<Reaction> operator) {
    try {
      return Optional.of(KnownReaction.of(operator.get()));
    } catch (ModuleError e) {
      return Optional.empty();
    }
  }

  @Override
  public ModulePacket passOn(Frame<ModulePacket> heard, NodeId name) {
    return sentBy(name, heard, heard.kind()).orElse(opened(heard));
  }

  /**
   * The packet of this kind, if any, that the named node would send in response to a frame with all
   * its checks off.
   */
  private Optional<ModulePacket> sentBy(NodeId name, Frame<ModulePacket> heard, PacketKind kind) {
    Val.Fields packet = opened(heard).value();
    // Try an empty memory first, so that a request is not dropped as a duplicate. Passing on a
    // reply may need the real memory, which has the way back.
    Optional<KnownReaction> step =
        tried(
                () ->
                    unchecked.receive(
                        Val.of(name), new Memory().value(), Val.of(heard.sender()), packet))
            .filter(taken -> taken.packet().isPresent());
    if (step.isEmpty() && !kind.broadcast()) {
      catchUp();
      Val then = memory.first(factsBefore.getOrDefault(heard, memory.facts().size()));
      step = tried(() -> unchecked.receive(Val.of(name), then, Val.of(heard.sender()), packet));
    }
    step.flatMap(KnownReaction::to).ifPresent(to -> nextHops.put(kind, to));
    return step.flatMap(KnownReaction::packet)
        .map(fields -> deployment.packet(fields, self))
        .filter(sent -> sent.kind().equals(kind))
        .map(this::withMakeableTerms);
  }

  /**
   * The packet that a source would start with, or a target would answer with, or else a blank one.
   */
  @Override
  public ModulePacket forge(PacketKind kind, Query query) {
    Optional<ModulePacket> first =
        tried(
                () ->
                    unchecked.start(
                        new Memory().value(), Val.of(ModulePacket.fieldsOf(query)).record()))
            .flatMap(KnownReaction::packet)
            .map(fields -> deployment.packet(fields, self));
    Optional<ModulePacket> relayed =
        Optional.ofNullable(lastBroadcast)
            .filter(frame -> frame.packet().query().equals(query))
            .or(() -> first.map(packet -> Frame.broadcast(query.source(), packet)))
            .map(frame -> withMakeableTerms(passOn(frame, self)));
    return relayed
        .filter(packet -> packet.kind().equals(kind))
        .or(
            () ->
                relayed.flatMap(
                    packet -> sentBy(query.target(), Frame.broadcast(self, packet), kind)))
        .orElseGet(() -> blank(kind, query));
  }

  private ModulePacket blank(PacketKind kind, Query query) {
    SortedMap<String, Object> fields = new TreeMap<>(ModulePacket.fieldsOf(query));
    deployment
        .schema()
        .typesOf(kind.name())
        .forEach(
            (name, type) ->
                fields.putIfAbsent(
                    name,
                    type.sequence()
                        ? List.of()
                        : switch (type.base()) {
                          case NAME -> self;
                          case INT -> 0L;
                          case TERM -> Term.FORGED;
                        }));
    fields.put("kind", kind.name());
    return deployment.packet(fields, self);
  }

  /**
   * Applies the edits. Other terms are recomputed over the new values, if the adversary can do so.
   */
  @Override
  public ModulePacket edit(ModulePacket packet, List<Edit> edits) {
    Map<String, Object> changes = new HashMap<>();
    Map<Object, Object> replaced = new HashMap<>();
    for (Edit edit : edits) {
      Map.Entry<String, Object> change =
          deployment
              .schema()
              .read(
                  packet.kind().name(),
                  edit.asksForNew("query") ? Edit.of("query", FIRST_MADE_UP + madeUp++) : edit);
      changes.put(change.getKey(), change.getValue());
      if (!change.getValue().equals(packet.get(change.getKey()))) {
        replaced.put(asInBody(packet.get(change.getKey())), asInBody(change.getValue()));
      }
    }
    if (!replaced.isEmpty()) {
      packet
          .fields()
          .forEach(
              (name, value) ->
                  changes.putIfAbsent(name, mapTerms(value, term -> remade(term, replaced))));
    }
    return withMakeableTerms(packet.with(changes));
  }

  private Term remade(Term term, Map<Object, Object> replaced) {
    Term fitting = (Term) substituted(term, new HashMap<>(replaced));
    Term best = knowledge.canMake(fitting) ? fitting : term;
    // Later terms that contain this one must contain the version that is really sent.
    replaced.put(term, best);
    return best;
  }

  private static Object substituted(Object item, Map<Object, Object> replaced) {
    Object result = replaced.get(item);
    if (result == null && item instanceof List<?> items) {
      result = items.stream().map(inner -> inside(inner, replaced)).toList();
    } else if (result == null && item instanceof Term term && term.kind() != Term.Kind.NOISE) {
      // Replace within the body, and never the whole body, even if it equals an edited field.
      Object body =
          term.body() instanceof List<?> items
              ? items.stream().map(inner -> substituted(inner, replaced)).toList()
              : substituted(term.body(), replaced);
      result =
          body instanceof Term root && term.kind() == Term.Kind.HASHED
              ? root.hashed(term.steps())
              : Term.of(term.kind(), term.keys(), body);
      replaced.put(item, result);
    }
    return result == null ? item : result;
  }

  /**
   * Substitutes only in a list's terms. Any other item that equals an edited field is coincidence.
   */
  private static Object inside(Object item, Map<Object, Object> replaced) {
    return item instanceof Term ? substituted(item, replaced) : item;
  }

  private static Object asInBody(Object value) {
    return value instanceof List<?> items
        ? items.stream().map(ModuleAdversary::asInBody).toList()
        : value instanceof NodeId name ? name.text() : value;
  }

  private ModulePacket withMakeableTerms(ModulePacket packet) {
    Map<String, Object> fields = new HashMap<>(packet.fields());
    fields.replaceAll(
        (name, value) -> mapTerms(value, term -> knowledge.canMake(term) ? term : Term.FORGED));
    return packet.with(fields);
  }

  private static Object mapTerms(Object value, UnaryOperator<Term> change) {
    return value instanceof List<?> items
        ? items.stream().map(item -> mapTerms(item, change)).toList()
        : value instanceof Term term ? change.apply(term) : value;
  }

  @Override
  public List<Edit> randomEdit(ModulePacket packet, RandomGenerator random) {
    List<Map.Entry<String, Type>> fields =
        new ArrayList<>(deployment.schema().typesOf(packet.kind().name()).entrySet());
    fields.removeIf(field -> ProtocolModule.QUERY.containsKey(field.getKey()));
    if (fields.isEmpty() || random.nextInt(12) == 0) {
      return List.of(Edit.ofNearbyQuery(packet.query(), random));
    }
    Map.Entry<String, Type> field = fields.get(random.nextInt(fields.size()));
    Object old = packet.get(field.getKey());
    List<Object> items = new ArrayList<>(old instanceof List<?> list ? list : List.of(old));
    int from = field.getValue().sequence() ? random.nextInt(items.size() + 1) : 0;
    int to = field.getValue().sequence() ? from + random.nextInt(items.size() - from + 1) : 1;
    Object item =
        randomItem(
            field.getValue().base(),
            items.isEmpty() ? 0L : items.get(Math.min(from, items.size() - 1)),
            random);
    items.subList(from, to).clear();
    if (!field.getValue().sequence() || from == to || random.nextBoolean()) {
      items.add(from, item);
    }
    return List.of(Edit.of(Words.lower(field.getKey()), items.toArray()));
  }

  private Object randomItem(Type.Base type, Object near, RandomGenerator random) {
    if (type == Type.Base.INT) {
      return (Long) near
          + (random.nextBoolean() ? 1 : -1) * (1L << random.nextInt(random.nextBoolean() ? 2 : 10));
    }
    List<Object> choices =
        new ArrayList<>(
            type == Type.Base.NAME ? deployment.setup().network().nodes() : knowledge.heard());
    choices.add(type == Type.Base.NAME ? deployment.setup().network().stranger() : Term.FORGED);
    return choices.get(random.nextInt(choices.size()));
  }

  @Override
  public NodeId nextHop(ModulePacket packet, NodeId name) {
    return nextHops.getOrDefault(packet.kind(), packet.query().source());
  }
}
