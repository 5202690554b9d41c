package hopcheck.scenario;

import hopcheck.harness.Pretence;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import hopcheck.node.RouteError;
import hopcheck.scenario.Adversary.Power;
import hopcheck.scenario.Rule.Copies;
import hopcheck.scenario.Rule.Verb;
import hopcheck.scenario.grammar.HopParser.ActionContext;
import hopcheck.scenario.grammar.HopParser.ActionsContext;
import hopcheck.scenario.grammar.HopParser.AdversaryContext;
import hopcheck.scenario.grammar.HopParser.AtTimeContext;
import hopcheck.scenario.grammar.HopParser.DataContext;
import hopcheck.scenario.grammar.HopParser.OnPacketContext;
import hopcheck.scenario.grammar.HopParser.ValueContext;
import hopcheck.scenario.grammar.HopParser.ValuesContext;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Reads the rules of one adversary statement, and refuses those that could never do anything. */
final class RuleReader {
  private final Scope scope;
  private final PacketReader packets;
  private final AdversaryContext statement;
  private final Set<Power> powers;
  private final List<NodeId> identities;
  private final List<Rule> rules = new ArrayList<>();
  private final List<ValuesContext> tunnelEnds = new ArrayList<>();
  private final List<ValueContext> senders = new ArrayList<>();

  RuleReader(
      Scope scope,
      PacketReader packets,
      AdversaryContext statement,
      Set<Power> powers,
      List<NodeId> identities) {
    this.scope = scope;
    this.packets = packets;
    this.statement = statement;
    this.powers = powers;
    this.identities = identities;
  }

  List<Rule> rules() {
    return List.copyOf(rules);
  }

  void add(AtTimeContext at) {
    rules.add(
        new Rule(
            new Rule.AtTime(scope.read(at.value(), Dimension::duration)),
            actions(at.actions(), Optional.empty())));
  }

  void add(OnPacketContext on) {
    Rule.OnPacket trigger = trigger(on);
    rules.add(new Rule(trigger, actions(on.actions(), Optional.of(trigger.kind()))));
  }

  /**
   * Checks the tunnels and the senders that the rules name, given the adversaries that follow these
   * rules and all others.
   */
  void checkPartners(List<Adversary> these, List<Adversary> all, Topology topology) {
    List<NodeId> colluders =
        all.stream().filter(a -> a.can(Power.COLLUDE)).flatMap(a -> a.node().stream()).toList();
    scope.each(
        tunnelEnds,
        ends ->
            scope.require(
                colluders.containsAll(scope.nodes(ends)),
                ends,
                "a tunnel must end at an adversary that can collude",
                ""));
    if (statement.drawn != null
        || topology instanceof Topology.Every
        || all.stream().anyMatch(a -> a.node().isEmpty())) {
      return;
    }
    // Adversaries that share a block are printed one by one, so a rule need fire for only one of
    // them.
    List<Adversary> alike =
        all.stream()
            .filter(other -> these.stream().anyMatch(m -> m.rules().equals(other.rules())))
            .toList();
    scope.each(
        senders,
        from ->
            scope.require(
                alike.stream().anyMatch(m -> mayHear(m, scope.name(from), all)),
                from,
                "this rule can never fire, as "
                    + scope.text(from)
                    + " is no neighbour of this adversary",
                "'from' names the last hop. For the node that began a discovery or a flow, write: where source = "
                    + from.getText()));
  }

  /**
   * Whether a frame in this name can reach the adversary: from a neighbour or a colluder, in any
   * name that those can use.
   */
  private boolean mayHear(Adversary listener, NodeId name, List<Adversary> all) {
    Network network = scope.network();
    return network.has(new Arc(name, listener.id()))
        || all.stream()
            .filter(
                other ->
                    network.has(new Arc(other.id(), listener.id()))
                        || (other.can(Power.COLLUDE)
                            && listener.can(Power.COLLUDE)
                            && !other.equals(listener)))
            .anyMatch(
                other ->
                    other.id().equals(name)
                        || other.repeats()
                        || other.identities().contains(name));
  }

  private Rule.OnPacket trigger(OnPacketContext on) {
    Copies copies =
        on.EVERY() != null
            ? Copies.EVERY
            : on.OVERHEARD() != null
                ? Copies.OVERHEARD
                : on.OWN() != null ? Copies.OWN : Copies.TAKEN_UP;
    PacketKind kind = kind(on);
    boolean error = kind.equals(RouteError.KIND);
    scope.require(
        !error || copies != Copies.OVERHEARD,
        on,
        "an adversary acts on the route errors that are sent to it",
        "write 'on rerr'");
    if (kind.equals(PacketKind.DATA)) {
      scope.require(
          copies == Copies.TAKEN_UP,
          on,
          "an adversary acts on the data that is sent to it",
          "write 'on data'. What it overhears is counted anyway");
      scope.require(
          !scope.all(DataContext.class).isEmpty(),
          on,
          "this rule can never fire, as no data is sent",
          "add a 'send'");
    }
    Duration after = on.after == null ? Duration.ZERO : scope.read(on.after, Dimension::duration);
    Optional<Duration> until =
        Optional.ofNullable(on.until).map(time -> scope.read(time, Dimension::duration));
    until.ifPresent(
        end ->
            scope.require(
                end.compareTo(after) > 0,
                on.until,
                "this rule can never fire, as it ends before it begins",
                ""));
    Optional<Expression> where =
        Optional.ofNullable(on.expression()).map(condition -> packets.condition(condition, kind));
    Rule.OnPacket trigger =
        new Rule.OnPacket(
            copies, kind, Optional.ofNullable(on.from).map(scope::name), after, until, where);
    scope.require(
        copies != Copies.OWN || ((error || packets.isAdvertisement(kind)) && on.from == null),
        on,
        "'own' is for the advertisements and route errors that a node starts, and has no 'from'",
        "as in: on own advert { drop }");
    scope.require(
        copies != Copies.OVERHEARD || !kind.broadcast(),
        on.word(),
        "a " + kind.noun() + " is for everyone, so none is overheard",
        "use 'on every " + kind.name() + "'");
    scope.require(
        rules.stream().noneMatch(r -> r.trigger() instanceof Rule.OnPacket o && o.covers(trigger)),
        on,
        "this rule can never fire, as an earlier one always matches first",
        "merge the two, or put this one first");
    Optional.ofNullable(on.from).ifPresent(senders::add);
    return trigger;
  }

  private PacketKind kind(OnPacketContext on) {
    return Words.lower(on.word().getText()).equals(PacketKind.DATA.name())
        ? PacketKind.DATA
        : scope.packetOrError(on.word());
  }

  private List<Rule.Action> actions(ActionsContext block, Optional<PacketKind> received) {
    List<ActionContext> written = block.action();
    scope.require(
        !written.isEmpty(), block, "this rule has no action", "write 'drop' to do nothing");
    List<Rule.Action> actions = new ArrayList<>();
    scope.each(
        written,
        line -> {
          scope.require(
              received.isPresent() || line.kind != null || line.DELAY() != null,
              line,
              "there is no packet at hand here",
              "at a set time, an adversary can 'forge' or 'replay'");
          Rule.Action action = action(line, received);
          boolean last = line.equals(written.get(written.size() - 1));
          scope.require(
              last || !(action instanceof Rule.Drop drop && drop.isCertain()),
              line,
              "nothing after 'drop' would happen",
              "leave it out: a rule that sends replaces the normal handling");
          scope.require(
              action instanceof Rule.Send
                  || action instanceof Rule.Keep
                  || !last
                  || (received.isPresent() && written.stream().allMatch(this::keepsHandling)),
              line,
              "this has no effect, as nothing is sent after it",
              "put it before what it is to act on");
          int times =
              line.times() == null
                  ? 1
                  : scope.read(
                      line.times().value(),
                      text -> (int) Dimension.whole(text, 1, AdversaryReader.LARGEST_LIMIT));
          actions.addAll(Collections.nCopies(times, action));
        });
    return List.copyOf(actions);
  }

  /** Whether the action sends nothing in place of the packet at hand. */
  private boolean keepsHandling(ActionContext line) {
    return line.DELAY() != null || line.DROP() != null || line.KEEP() != null || forgesError(line);
  }

  private boolean forgesError(ActionContext line) {
    return line.FORGE() != null && scope.isError(line.kind);
  }

  private Rule.Action action(ActionContext line, Optional<PacketKind> received) {
    if (line.DELAY() != null) {
      return new Rule.Delay(scope.read(line.amount, Dimension::duration));
    } else if (line.DROP() != null) {
      return new Rule.Drop(
          line.amount == null ? BigDecimal.ONE : scope.read(line.amount, Dimension::share),
          pretence(line, received));
    } else if (forgesError(line)) {
      return send(line, received);
    } else if (received.equals(Optional.of(PacketKind.DATA))) {
      return misroute(line);
    }
    scope.require(
        !received.equals(Optional.of(RouteError.KIND)),
        line,
        "a route error can only be dropped or delayed",
        "to send another, write: forge rerr");
    return line.KEEP() != null ? keep(line) : send(line, received);
  }

  private Pretence pretence(ActionContext line, Optional<PacketKind> received) {
    if (line.pretence == null && line.substitute == null) {
      return Pretence.NONE;
    }
    scope.require(
        received.equals(Optional.of(PacketKind.DATA)) && scope.protocol().dataMonitor().isPresent(),
        line,
        "nothing counts these packets, so this has no effect",
        "it is for data, beside a protocol that counts it");
    String word =
        line.pretence == null
            ? scope.choose("word", line.substitute, List.of("duplicate"))
            : scope.read(
                line.pretence,
                text ->
                    Words.choose(
                        "pretence", text, List.of("forwarded", "unreceived", "delivered")));
    Pretence pretence = Words.choose("pretence", word, Pretence.values());
    if (pretence == Pretence.DUPLICATE) {
      packets.requirePower(Power.DUPLICATE, powers, line, "sending a duplicate");
    } else if (pretence == Pretence.DELIVERED) {
      packets.requirePower(Power.COLLUDE, powers, line, "having a neighbour count a packet");
    }
    return pretence;
  }

  private Rule.Send misroute(ActionContext line) {
    scope.require(
        line.FORGE() == null || !Words.lower(line.kind.getText()).equals(RouteError.KIND.name()),
        line,
        "this protocol has no route errors",
        "only a protocol that discovers routes has them");
    boolean plain =
        line.RELAY() != null && line.name == null && line.times() == null && line.fields() == null;
    long sends =
        line.getParent().getRuleContexts(ActionContext.class).stream()
            .filter(other -> !keepsHandling(other))
            .count();
    scope.require(
        plain && scope.nodes(line.values()).size() == 1 && sends == 1,
        line,
        "data can only be dropped, delayed, or relayed once to another neighbour",
        "as in: relay to B");
    return Rule.Send.relay(PacketKind.DATA, Optional.empty(), scope.nodes(line.values()));
  }

  private Rule.Keep keep(ActionContext line) {
    String name = Words.lower(line.kept.getText());
    scope.require(
        scope.vocabulary().packets().stream().noneMatch(kind -> kind.name().equals(name)),
        line.kept,
        "this is the name of a kind of packet",
        "choose another, as in: keep as old");
    scope.require(
        keptKinds(name).size() == 1,
        line.kept,
        "two kinds of packet are kept under this name",
        "give each its own");
    boolean replayed =
        lines()
            .anyMatch(
                other -> other.REPLAY() != null && Words.lower(other.kind.getText()).equals(name));
    scope.require(
        replayed, line.kept, "'" + name + "' is never used", "send it with: replay " + name);
    return new Rule.Keep(name);
  }

  /** The kinds of the rules that keep a packet under this name. */
  private List<PacketKind> keptKinds(String name) {
    return statement.getRuleContexts(OnPacketContext.class).stream()
        .filter(
            on ->
                on.actions().action().stream()
                    .anyMatch(
                        line -> line.kept != null && Words.lower(line.kept.getText()).equals(name)))
        .map(this::kind)
        .distinct()
        .toList();
  }

  private Stream<ActionContext> lines() {
    return statement.trait().stream()
        .flatMap(trait -> trait.getRuleContexts(ActionsContext.class).stream())
        .flatMap(block -> block.action().stream());
  }

  private Rule.Send send(ActionContext line, Optional<PacketKind> received) {
    Verb verb = Words.choose("action", line.verb.getText(), Verb.values());
    Optional<String> kept = verb == Verb.REPLAY ? kept(line) : Optional.empty();
    PacketKind kind =
        kept.isPresent()
            ? keptKinds(kept.get()).get(0)
            : line.kind != null ? scope.packetOrError(line.kind) : received.orElseThrow();
    boolean advert = packets.isAdvertisement(kind);
    scope.require(
        advert == received.filter(packets::isAdvertisement).isPresent()
            && !(advert && (verb == Verb.TUNNEL || verb == Verb.REPEAT || line.name != null)),
        line,
        "this rule cannot send that packet in that way",
        "a rule for an advert can relay, replay or forge one, and no other rule can");
    if (verb == Verb.TUNNEL) {
      packets.requirePower(Power.COLLUDE, powers, line, "a tunnel");
      tunnelEnds.add(line.values());
    } else if (verb == Verb.REPEAT) {
      packets.requireRepeating(powers, line);
      scope.require(
          line.values() == null || kind.broadcast(),
          line,
          "a repeated frame keeps its addressee",
          "");
    }
    List<NodeId> to =
        verb == Verb.TUNNEL
            ? scope.nodes(line.values())
            : packets.receivers(line.values(), kind, powers);
    return new Rule.Send(
        verb,
        kind,
        kept,
        Optional.ofNullable(line.name).map(this::alias),
        to,
        packets.changes(line.fields(), kind, received.isPresent()));
  }

  /** The name of the stored packet that a 'replay' sends, unless it names a kind of packet. */
  private Optional<String> kept(ActionContext line) {
    List<String> names =
        lines()
            .filter(other -> other.kept != null)
            .map(other -> Words.lower(other.kept.getText()))
            .distinct()
            .toList();
    List<String> kinds = scope.vocabulary().packets().stream().map(PacketKind::name).toList();
    String word =
        scope.choose("packet", line.kind, Stream.concat(kinds.stream(), names.stream()).toList());
    return Optional.of(word).filter(name -> !kinds.contains(name));
  }

  /** The name after 'as'. */
  private NodeId alias(ValueContext name) {
    String text = scope.text(name);
    if (!identities.contains(new NodeId(text))) {
      scope.require(
          scope.network().knows(text),
          name,
          "'" + text + "' is neither a node nor one of this adversary's identities",
          "add 'identities " + name.getText() + "' to its block");
      packets.requirePower(Power.SPOOF, powers, name, "sending in another node's name");
    }
    return scope.name(name);
  }
}
