package hopcheck.scenario;

import hopcheck.harness.Pretence;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import hopcheck.scenario.Adversary.Power;
import hopcheck.scenario.Rule.Copies;
import hopcheck.scenario.Rule.Verb;
import hopcheck.scenario.grammar.HopParser.ActionContext;
import hopcheck.scenario.grammar.HopParser.ActionsContext;
import hopcheck.scenario.grammar.HopParser.AdversaryContext;
import hopcheck.scenario.grammar.HopParser.AtTimeContext;
import hopcheck.scenario.grammar.HopParser.DataContext;
import hopcheck.scenario.grammar.HopParser.LimitContext;
import hopcheck.scenario.grammar.HopParser.OnPacketContext;
import hopcheck.scenario.grammar.HopParser.PowersContext;
import hopcheck.scenario.grammar.HopParser.ValueContext;
import hopcheck.scenario.grammar.HopParser.ValuesContext;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Reads adversary statements: powers, limits and rules. */
final class AdversaryReader {
  private static final int LARGEST_LIMIT = 1000;

  private final Scope scope;
  private final PacketReader packets;
  private final Set<NodeId> endNodes;
  private final List<Adversary> adversaries = new ArrayList<>();

  /** These can be checked only once all adversaries are known. */
  private final List<ValuesContext> tunnelEnds = new ArrayList<>();

  /** What --set independence=... says of every adversary that does not collude. */
  private Optional<Boolean> strictByOption = Optional.empty();

  AdversaryReader(Scope scope, PacketReader packets, Set<NodeId> endNodes) {
    this.scope = scope;
    this.packets = packets;
    this.endNodes = endNodes;
  }

  List<Adversary> read() {
    String option = scope.overrides().set().get(Adversary.INDEPENDENCE);
    if (option != null && !scope.variableNames().contains(Adversary.INDEPENDENCE)) {
      scope.option(
          "--set " + Adversary.INDEPENDENCE, () -> strictByOption = Optional.of(isStrict(option)));
    }
    scope.each(AdversaryContext.class, this::adversary);
    List<NodeId> colluders =
        adversaries.stream()
            .filter(a -> a.can(Power.COLLUDE))
            .flatMap(a -> a.node().stream())
            .toList();
    scope.each(
        tunnelEnds,
        ends ->
            scope.require(
                colluders.containsAll(scope.nodes(ends)),
                ends,
                "a tunnel must end at an adversary that can collude",
                ""));
    return List.copyOf(adversaries);
  }

  private void adversary(AdversaryContext statement) {
    Set<Power> powers = EnumSet.noneOf(Power.class);
    Map<String, Integer> limits = new TreeMap<>();
    List<Rule> rules = new ArrayList<>();
    List<Boolean> readings = new ArrayList<>();
    for (PowersContext line : statement.getRuleContexts(PowersContext.class)) {
      scope.each(
          line.word(),
          word -> {
            Power power = Words.choose("power", word.getText(), Power.values());
            scope.require(
                power != Power.DUPLICATE || scope.protocol().dataMonitor().isPresent(),
                word,
                "no protocol here counts data, so this has no effect",
                "");
            powers.add(power);
          });
    }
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
            Rule.Trigger trigger = new Rule.AtTime(scope.read(at.value(), Dimension::duration));
            rules.add(new Rule(trigger, actions(at.actions(), Optional.empty(), powers)));
          } else if (trait instanceof OnPacketContext on) {
            Rule.OnPacket trigger = trigger(on, rules);
            rules.add(
                new Rule(trigger, actions(on.actions(), Optional.of(trigger.kind()), powers)));
          }
        });
    Adversary anywhere =
        new Adversary(
            Optional.empty(),
            Collections.unmodifiableSet(powers),
            !powers.contains(Power.COLLUDE) && strictByOption.orElse(readings.contains(true)),
            Collections.unmodifiableMap(limits),
            List.copyOf(rules));
    if (statement.values() == null) {
      adversaries.add(anywhere);
    } else {
      scope.each(statement.values().value(), name -> adversaries.add(anywhere.at(place(name))));
    }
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
          Stream.concat(known.stream(), Stream.of("can", "on", "at", Adversary.INDEPENDENCE))
              .toList());
    }
    scope.require(!limits.containsKey(name), limit, "'" + name + "' is set twice", "");
    limits.put(
        name, scope.read(limit.value(), text -> (int) Dimension.whole(text, 0, LARGEST_LIMIT)));
  }

  private Rule.OnPacket trigger(OnPacketContext on, List<Rule> earlier) {
    Copies copies =
        on.EVERY() != null
            ? Copies.EVERY
            : on.OVERHEARD() != null
                ? Copies.OVERHEARD
                : on.OWN() != null ? Copies.OWN : Copies.TAKEN_UP;
    boolean data = Words.lower(on.word().getText()).equals(PacketKind.DATA.name());
    scope.require(
        !data || copies == Copies.TAKEN_UP,
        on,
        "an adversary acts on the data that is sent to it",
        "write 'on data'. What it overhears is counted anyway");
    scope.require(
        !data || !scope.all(DataContext.class).isEmpty(),
        on,
        "this rule can never fire, as no data is sent",
        "add a 'send'");
    Rule.OnPacket trigger =
        new Rule.OnPacket(
            copies,
            data ? PacketKind.DATA : scope.packet(on.word()),
            Optional.ofNullable(on.from).map(scope::node),
            on.after == null ? Duration.ZERO : scope.read(on.after, Dimension::duration));
    scope.require(
        copies != Copies.OWN || (packets.isAdvertisement(trigger.kind()) && on.from == null),
        on,
        "'own' is for the packets that a node sends by its own timer, and has no 'from'",
        "as in: on own advert { drop }");
    scope.require(
        copies != Copies.OVERHEARD || !trigger.kind().broadcast(),
        on.word(),
        "a " + trigger.kind().noun() + " is for everyone, so none is overheard",
        "use 'on every " + trigger.kind().name() + "'");
    scope.require(
        earlier.stream()
            .noneMatch(r -> r.trigger() instanceof Rule.OnPacket o && o.covers(trigger)),
        on,
        "this rule can never fire, as an earlier one always matches first",
        "merge the two, or put this one first");
    return trigger;
  }

  private List<Rule.Action> actions(
      ActionsContext block, Optional<PacketKind> received, Set<Power> powers) {
    List<ActionContext> written = block.action();
    scope.require(
        !written.isEmpty(), block, "this rule has no action", "write 'drop' to do nothing");
    return scope
        .map(
            written,
            line -> {
              scope.require(
                  received.isPresent() || line.kind != null || line.DELAY() != null,
                  line,
                  "there is no packet at hand here",
                  "at a set time, an adversary can 'forge' or 'replay'");
              Rule.Action action = action(line, received, powers);
              boolean last = line.equals(written.get(written.size() - 1));
              scope.require(
                  last || !(action instanceof Rule.Drop drop && drop.isCertain()),
                  line,
                  "nothing after 'drop' would happen",
                  "leave it out: a rule that sends replaces the normal handling");
              scope.require(
                  action instanceof Rule.Send
                      || !last
                      || (received.isPresent()
                          && written.stream().allMatch(AdversaryReader::sendsNothing)),
                  line,
                  "this has no effect, as nothing is sent after it",
                  "put it before what it is to act on");
              int times =
                  line.times() == null
                      ? 1
                      : scope.read(
                          line.times().value(),
                          text -> (int) Dimension.whole(text, 1, LARGEST_LIMIT));
              return Collections.nCopies(times, action);
            })
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  private Pretence pretence(ActionContext line, Optional<PacketKind> received, Set<Power> powers) {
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
            : scope.choose(
                "pretence", line.pretence, List.of("forwarded", "unreceived", "delivered"));
    Pretence pretence = Words.choose("pretence", word, Pretence.values());
    if (pretence == Pretence.DUPLICATE) {
      packets.requirePower(Power.DUPLICATE, powers, line, "sending a duplicate");
    } else if (pretence == Pretence.DELIVERED) {
      packets.requirePower(Power.COLLUDE, powers, line, "having a neighbour count a packet");
    }
    return pretence;
  }

  private static boolean sendsNothing(ActionContext line) {
    return line.DELAY() != null || line.DROP() != null;
  }

  private Rule.Action action(ActionContext line, Optional<PacketKind> received, Set<Power> powers) {
    if (line.DELAY() != null) {
      return new Rule.Delay(scope.read(line.value(), Dimension::duration));
    } else if (line.DROP() != null) {
      return new Rule.Drop(
          line.value() == null ? BigDecimal.ONE : scope.read(line.value(), Dimension::share),
          pretence(line, received, powers));
    } else if (received.equals(Optional.of(PacketKind.DATA))) {
      scope.require(
          line.RELAY() != null
              && line.name == null
              && scope.nodes(line.values()).size() == 1
              && line.times() == null
              && line.fields() == null
              && line.getParent().getRuleContexts(ActionContext.class).stream()
                      .filter(other -> !sendsNothing(other))
                      .count()
                  == 1,
          line,
          "data can only be dropped, delayed, or relayed once to another neighbour",
          "as in: relay to B");
      return new Rule.Send(
          Verb.RELAY, PacketKind.DATA, Optional.empty(), scope.nodes(line.values()), List.of());
    }
    Verb verb = Words.choose("action", line.verb.getText(), Verb.values());
    PacketKind kind = line.kind != null ? scope.packet(line.kind) : received.orElseThrow();
    scope.require(
        packets.isAdvertisement(kind) == received.filter(packets::isAdvertisement).isPresent()
            && !(packets.isAdvertisement(kind)
                && (verb == Verb.TUNNEL || verb == Verb.REPEAT || line.name != null)),
        line,
        "this rule cannot send that packet in that way",
        "a rule for an advert can relay, replay or forge one, and no other rule can");
    if (verb == Verb.TUNNEL) {
      packets.requirePower(Power.COLLUDE, powers, line, "a tunnel");
      tunnelEnds.add(line.values());
      return new Rule.Send(
          verb,
          kind,
          Optional.empty(),
          scope.nodes(line.values()),
          packets.edits(line.fields(), kind));
    } else if (verb == Verb.REPEAT) {
      packets.requireRepeating(powers, line);
      scope.require(
          line.values() == null || kind.broadcast(),
          line,
          "a repeated frame keeps its addressee",
          "");
    } else if (line.name != null) {
      packets.requirePower(Power.SPOOF, powers, line.name, "sending in another node's name");
    }
    return new Rule.Send(
        verb,
        kind,
        Optional.ofNullable(line.name).map(scope::node),
        packets.receivers(line.values(), kind, powers),
        packets.edits(line.fields(), kind));
  }
}
