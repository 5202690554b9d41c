package hopcheck.engine;

import hopcheck.harness.Edit;
import hopcheck.harness.Field;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import hopcheck.scenario.Adversary;
import hopcheck.scenario.BadExpression;
import hopcheck.scenario.Expression;
import hopcheck.scenario.Fraction;
import hopcheck.scenario.Printer;
import hopcheck.scenario.Rule;
import hopcheck.scenario.Scenario;
import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import hopcheck.text.Place;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One adversary's rules in a timed run. It picks the rule that fires for a packet, and notes which
 * rules go unused.
 */
public final class RuleBook {
  /** Reads a packet's fields for expressions. */
  public interface Fields {
    /**
     * A field's values as an edit would write them. For a counter, the neighbour is the one that
     * the edit is about.
     */
    Optional<List<String>> read(String field, Optional<NodeId> neighbour);

    /** The nearest value to a computed one that a metric, a cost or a counter can have. */
    default BigDecimal round(BigDecimal quantity) {
      return quantity.setScale(0, RoundingMode.FLOOR);
    }
  }

  /**
   * A rule that has fired for the nth packet that matched its trigger. For an 'at TIME' rule, the
   * sender and the count mean nothing.
   */
  public record Firing(Rule rule, NodeId sender, long nth) {
    /** Whether the rule sends something that replaces the normal handling. */
    public boolean sends() {
      return rule.actions().stream()
          .anyMatch(action -> action instanceof Rule.Send send && send.replacesPacket());
    }
  }

  private final Scenario scenario;
  private final Adversary adversary;
  private final Printer printer;
  private final EventLog log;
  private final long[] met;
  private final boolean[] fired;

  /** How often each remark has been made. */
  private final Map<String, Long> remarks = new LinkedHashMap<>();

  /** For each rule and addressee, how many packets were out of range. Moving nodes make many. */
  private final Map<String, Map<String, Long>> outOfRange = new LinkedHashMap<>();

  private @Nullable BiConsumer<NodeId, String> observer;

  RuleBook(Scenario scenario, Adversary adversary, EventLog log) {
    this.log = log;
    this.scenario = scenario;
    this.adversary = adversary;
    this.printer = new Printer(scenario);
    this.met = new long[adversary.rules().size()];
    this.fired = new boolean[met.length];
  }

  /**
   * The first rule that fires for a packet. Every rule whose trigger matches the packet counts it,
   * even if an earlier one fires.
   */
  public Optional<Firing> match(
      PacketKind kind, Predicate<Rule.Copies> isOneOf, NodeId sender, long now, Fields packet) {
    Optional<Firing> first = Optional.empty();
    for (int i = 0; i < met.length; i++) {
      Rule rule = adversary.rules().get(i);
      if (rule.trigger() instanceof Rule.OnPacket on
          && on.admits(kind, sender, now)
          && isOneOf.test(on.copies())) {
        Firing firing = new Firing(rule, sender, ++met[i]);
        if (first.isEmpty()
            && (on.where().isEmpty()
                || guarded(
                    firing,
                    () -> on.where().get().isTrue(values(firing, packet, Optional.empty()))))) {
          fired[i] = true;
          first = Optional.of(firing);
          announce(firing);
        }
      }
    }
    return first;
  }

  /**
   * The edits of an action, with their computed values. The packet is the one that a correct node
   * would have sent.
   */
  public List<Edit> edits(Rule.Send send, Firing firing, Fields packet) {
    List<Edit> edits = new ArrayList<>();
    for (Rule.Change change : send.changes()) {
      Optional<Edit> edit =
          change.computed().isEmpty()
              ? Optional.of(change.edit())
              : guarded(firing, () -> computed(change, firing, packet));
      edit.ifPresentOrElse(
          edits::add,
          () ->
              remark(
                  firing,
                  "left '"
                      + change.edit().field()
                      + "' as it was, because the packet had no value to compute it from"));
    }
    return edits;
  }

  /** Runs the work, and adds the rule's name to any {@code BadValue} that it throws. */
  public <T> T guarded(Firing firing, Supplier<T> work) {
    try {
      return work.get();
    } catch (BadValue e) {
      throw new BadExpression(name(firing.rule()) + ": " + e.getMessage());
    }
  }

  /** Notes that a rule has not done what it says. */
  public void remark(Firing firing, String what) {
    remarks.merge(name(firing.rule()) + " " + what, 1L, Long::sum);
    log(firing, "note", what, Map.of());
  }

  /** Notes that a rule has sent a packet to a node that could not hear it. */
  public void remarkOutOfRange(Firing firing, NodeId addressee) {
    String to = scenario.network().format(addressee);
    outOfRange
        .computeIfAbsent(name(firing.rule()), rule -> new LinkedHashMap<>())
        .merge(to, 1L, Long::sum);
    log(firing, "note", "sent a packet to " + to + ", which was not in range", Map.of());
  }

  public void remarkNothingToReplay(Firing firing, Rule.Send send) {
    remark(firing, "had no '" + send.kept().orElse(send.kind().name()) + "' to replay");
  }

  /** Fires a rule of the form 'at TIME'. */
  public Firing fire(Rule rule) {
    Firing firing = new Firing(rule, adversary.id(), 1);
    announce(firing);
    return firing;
  }

  /**
   * Logs the fields in which a rule's packet differs from the one that a correct node would have
   * sent.
   */
  public void logChanges(Firing firing, List<Edit> correct, List<Edit> edited) {
    Map<String, List<String>> before = EventLog.byField(correct);
    Map<String, Object> changes = new LinkedHashMap<>();
    List<String> words = new ArrayList<>();
    EventLog.byField(edited)
        .forEach(
            (field, now) -> {
              List<String> was = before.getOrDefault(field, List.of());
              if (!now.equals(was)) {
                changes.put(field, new TreeMap<>(Map.of("from", was, "to", now)));
                words.add(field + " from " + inWords(was) + " to " + inWords(now));
              }
            });
    log(
        firing,
        "edit",
        "changes " + (words.isEmpty() ? "nothing" : String.join("; ", words)),
        Map.of("changes", changes));
  }

  private static String inWords(List<String> values) {
    return values.isEmpty() ? "nothing" : String.join(", ", values);
  }

  void observe(BiConsumer<NodeId, String> firings) {
    observer = firings;
  }

  private void announce(Firing firing) {
    if (log.isOn() || observer != null) {
      String actions =
          firing.rule().actions().stream().map(printer::action).collect(Collectors.joining("; "));
      log(firing, "rule", "fires: " + actions, Map.of());
      if (observer != null) {
        observer.accept(adversary.id(), name(firing.rule()) + " fires: " + actions);
      }
    }
  }

  private void log(Firing firing, String event, String words, Map<String, ?> more) {
    if (log.isOn()) {
      Map<String, Object> details = new TreeMap<>(more);
      details.put("rule", printer.trigger(firing.rule().trigger()));
      log.add(Optional.of(adversary.id()), event, name(firing.rule()) + " " + words, details);
    }
  }

  /** Says which rules never fired and why, and which did less than they say. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    for (int i = 0; i < met.length; i++) {
      Rule rule = adversary.rules().get(i);
      if (rule.trigger() instanceof Rule.OnPacket on && !fired[i]) {
        String cause =
            on.where().isPresent()
                ? "its condition was false or an earlier rule fired"
                : "an earlier rule fired";
        notes.add(
            name(rule)
                + " never fired: "
                + (met[i] == 0
                    ? "no such packet came"
                    : "for the " + Words.count(met[i], "such packet") + " that came, " + cause));
      }
    }
    remarks.forEach((remark, count) -> notes.add(remark + " (" + Words.count(count, "time") + ")"));
    outOfRange.forEach(
        (rule, counts) ->
            notes.add(
                "%s sent a packet to %s, which %s not in range (%s)"
                    .formatted(
                        rule,
                        Words.some(List.copyOf(counts.keySet()), 3),
                        counts.size() == 1 ? "was" : "were",
                        Words.count(counts.values().stream().mapToLong(n -> n).sum(), "time"))));
    return notes;
  }

  private String name(Rule rule) {
    return scenario.network().format(adversary.id())
        + "'s rule '"
        + Place.printable(printer.trigger(rule.trigger()))
        + "'";
  }

  private Optional<Edit> computed(Rule.Change change, Firing firing, Fields packet) {
    Field.Form type = scenario.vocabulary().field(change.edit().field()).type();
    boolean quantity =
        type == Field.Form.QUANTITY || type == Field.Form.QUANTITIES || type == Field.Form.ENTRY;
    List<String> words = new ArrayList<>();
    for (int place = 0; place < change.edit().values().size(); place++) {
      Expression expression = change.computed().get(place);
      if (expression == null) {
        words.add(change.edit().values().get(place));
        continue;
      }
      Optional<NodeId> neighbour =
          type == Field.Form.ENTRY && place > 0
              ? Optional.of(scenario.network().find(words.get(place - 1)))
              : Optional.empty();
      Optional<?> value = expression.evaluate(values(firing, packet, neighbour));
      if (value.isEmpty()) {
        return Optional.empty();
      }
      for (Object item : value.get() instanceof List<?> list ? list : List.of(value.get())) {
        words.add(
            item instanceof Fraction number
                ? Dimension.NUMBER.print(
                    quantity
                        ? packet.round(number.decimal())
                        : number.decimal().setScale(0, RoundingMode.FLOOR))
                : item.toString());
      }
    }
    return Optional.of(new Edit(change.edit().field(), words));
  }

  private Expression.Environment values(Firing firing, Fields packet, Optional<NodeId> neighbour) {
    return (name, type) ->
        switch (name) {
          case Rule.SENDER -> Optional.of(firing.sender());
          case Rule.NTH -> Optional.of(Fraction.of(BigDecimal.valueOf(firing.nth())));
          default -> packet.read(name, neighbour).flatMap(words -> typed(words, type));
        };
  }

  /** Parses a field's words as a value for expressions. An infinite cost has no value. */
  private static Optional<?> typed(List<String> words, Expression.ValueType type) {
    Function<String, Fraction> number = word -> Fraction.of(new BigDecimal(word));
    return switch (type) {
      case NODE -> Optional.of(new NodeId(words.get(0)));
      case NODES -> Optional.of(words.stream().map(NodeId::new).toList());
      case NUMBERS -> Optional.of(words.stream().map(number).toList());
      default -> Optional.of(words.get(0)).filter(word -> !word.equals("infinite")).map(number);
    };
  }
}
