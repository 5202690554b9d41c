package hopcheck.sim;

import hopcheck.harness.Edit;
import hopcheck.harness.Execution;
import hopcheck.harness.Setting;
import hopcheck.harness.Settings;
import hopcheck.harness.Step;
import hopcheck.harness.Transition;
import hopcheck.harness.Transmission;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.node.Packet;
import hopcheck.node.Variant;
import hopcheck.scenario.Scenario;
import hopcheck.text.BadValue;
import hopcheck.text.Words;
import hopcheck.trace.Story;
import hopcheck.trace.Storyboard;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Builds the storyboard from which a run's sequence diagram is drawn. Inspecting a packet uses the
 * nodes' keys, so this plays a separate run and leaves the measured one undisturbed.
 */
public final class Illustrator {
  private static final int MOST_PANELS = 1_000;

  /**
   * After this many rejections by one check, more count as routine steps, which may be left out.
   */
  private static final int MOST_REJECTIONS_SHOWN = 2;

  private static final int MOST_MOVES = 20_000;

  private final Scenario scenario;
  private final Set<String> toDraw;
  private final List<Storyboard.Panel> opening = new ArrayList<>();
  private final List<Storyboard.Panel> notable = new ArrayList<>();
  private final Map<Packet, List<Storyboard.ShownField>> edited = new HashMap<>();
  private final Map<Integer, Storyboard.Mark> missedChecks = new HashMap<>();
  private final Set<String> violated = new HashSet<>();
  private final Map<String, Integer> rejections = new HashMap<>();
  private final PacketTracker tracker = new PacketTracker();
  private int moves;
  private int sentences;

  /** Ends a long replay once its violations, if any, have been drawn. */
  @SuppressWarnings("serial")
  private static final class Enough extends RuntimeException {}

  private Illustrator(Scenario scenario, Set<String> violations) {
    this.toDraw = violations;
    this.scenario = scenario;
  }

  /** Plays the scenario again without its data traffic, and returns that run's storyboard. */
  public static Storyboard draw(Scenario scenario, Set<String> violations) {
    Illustrator illustrator = new Illustrator(scenario.withoutData(), violations);
    illustrator.findMissedChecks();

    boolean whole = true;
    try {
      Run.play(illustrator.scenario, illustrator::watch);
    } catch (Enough e) {
      whole = false;
    }
    List<Storyboard.Panel> panels =
        illustrator.sentences <= MOST_PANELS ? illustrator.opening : illustrator.notable;
    return new Storyboard(List.copyOf(panels), illustrator.sentences - panels.size(), whole);
  }

  /**
   * Finds where a check that is switched off, or is only in the hardened variant, would have
   * rejected a packet. It replays the scenario with those checks on, and takes the first step that
   * differs.
   */
  private void findMissedChecks() {
    Settings settings = scenario.settings();
    Settings all = new Settings(settings.stated(), new TreeSet<>());
    Map<Storyboard.Kind, Settings> stricter =
        new EnumMap<>(Map.of(Storyboard.Kind.SWITCHED_OFF, all));
    if (scenario.vocabulary().settings().contains(Setting.VARIANT)
        && settings.get(Setting.VARIANT) == Variant.PUBLISHED) {
      stricter.put(Storyboard.Kind.HARDENED, all.with(Setting.VARIANT, Words.of(Variant.HARDENED)));
    }
    stricter.values().remove(settings);
    List<Storyboard.Mark> own = stricter.isEmpty() ? List.of() : verdicts(scenario);
    stricter.forEach(
        (kind, strict) -> {
          List<Storyboard.Mark> its = verdicts(scenario.with(strict));
          IntStream.range(0, its.size())
              .filter(i -> i >= own.size() || !own.get(i).name().equals(its.get(i).name()))
              .limit(1)
              .filter(i -> scenario.vocabulary().checks().contains(its.get(i).name()))
              .forEach(
                  i ->
                      missedChecks.putIfAbsent(
                          i, new Storyboard.Mark(kind, its.get(i).name(), its.get(i).detail())));
        });
  }

  private List<Storyboard.Mark> verdicts(Scenario scenario) {
    List<Storyboard.Mark> verdicts = new ArrayList<>();
    try {
      Run.play(
          scenario,
          run ->
              run.observe(
                  taken -> {
                    verdicts.add(verdict(run, taken));
                    if (verdicts.size() > MOST_MOVES && toDraw.isEmpty()) {
                      throw new Enough();
                    }
                  }));
    } catch (Run.Stuck | BadValue | Enough e) {
      // Keep the verdicts so far. A script gets stuck once a packet that it relies on is rejected.
    }
    return verdicts;
  }

  private static Storyboard.Mark verdict(Execution run, Transition taken) {
    String compared = "";
    if (taken.isRejection() && taken.received().isPresent()) {
      NodeId node = taken.step().actor().orElseThrow();
      compared =
          taken
              .received()
              .get()
              .explain(
                  taken.verdict(), node, Optional.of(node).filter(run::isCorrect).map(run::state));
    }
    return new Storyboard.Mark(Storyboard.Kind.REJECTED, taken.verdict(), compared);
  }

  private void watch(Execution run) {
    List<String> told = new ArrayList<>();
    Story.attach(run, scenario.network(), told::add);
    run.observeRules(
        (node, words) ->
            add(
                new Storyboard.Panel(
                    ++sentences,
                    run.time(),
                    words,
                    Optional.of(node),
                    Storyboard.Move.NONE,
                    List.of(),
                    false)));
    run.observe(
        taken -> {
          Supplier<List<Arc>> way = tracker.follow(taken);
          if (!told.isEmpty()) {
            draw(run, taken, told.remove(0), way);
          } else if (!violated.containsAll(taken.violations().keySet())) {
            told.add("The run is judged.");
          }
          for (String sentence : told) {
            List<Storyboard.Mark> marks = violations(taken);
            add(
                new Storyboard.Panel(
                    ++sentences,
                    run.time(),
                    sentence,
                    Optional.empty(),
                    Storyboard.Move.NONE,
                    marks,
                    marks.isEmpty()));
          }
          told.clear();
          if (++moves > MOST_MOVES && violated.containsAll(toDraw)) {
            throw new Enough();
          }
        });
  }

  private void draw(Execution run, Transition taken, String sentence, Supplier<List<Arc>> way) {
    Step step = taken.step();
    boolean hostile = step.actor().filter(node -> !run.isCorrect(node)).isPresent();
    List<Storyboard.Mark> marks = violations(taken);
    Optional.ofNullable(missedChecks.get(moves)).ifPresent(mark -> marks.add(0, mark));
    boolean answers =
        taken.received().isPresent()
            && taken.sent().stream()
                .anyMatch(
                    sent -> !sent.frame().kind().equals(taken.received().get().frame().kind()));
    boolean plain =
        !hostile
            && !answers
            && marks.isEmpty()
            && taken.route().isEmpty()
            && !(step instanceof Step.Event);
    if (scenario.vocabulary().reasons().contains(taken.verdict())) {
      marks.add(0, verdict(run, taken));
      plain &= rejections.merge(taken.verdict(), 1, Integer::sum) > MOST_REJECTIONS_SHOWN;
    }
    sentences++;
    if (opening.size() < MOST_PANELS || (!plain && notable.size() < MOST_PANELS)) {
      add(
          new Storyboard.Panel(
              sentences,
              run.time(),
              sentence,
              step.actor(),
              move(taken, hostile, way.get()),
              marks,
              plain));
    }
  }

  private Storyboard.Move move(Transition taken, boolean hostile, List<Arc> way) {
    Step step = taken.step();
    Optional<NodeId> from =
        step instanceof Step.Delivery delivery && !delivery.lost()
            ? Optional.of(delivery.arc().from())
            : Optional.empty();
    Optional<Transmission<?>> shown =
        taken.sent().stream().findFirst().or(() -> from.flatMap(node -> taken.received()));
    String label =
        shown
            .map(
                frame ->
                    frame.frame().kind().name() + (taken.route().isPresent() ? " accepted" : ""))
            .orElse("");
    List<Storyboard.ShownField> fields = shown.map(this::fields).orElse(List.of());
    if (step instanceof Step.Action action) {
      label = action.verb();
      fields = uncompared(action.details(), hostile);
    }
    List<NodeId> to =
        taken.audience().stream()
            .filter(node -> taken.sent().stream().allMatch(sent -> sent.frame().isFor(node)))
            .toList();
    Optional<Transmission.Injection> injection = shown.flatMap(Transmission::injection);
    Optional<NodeId> tunnelEnd = injection.flatMap(Transmission.Injection::tunnelEnd);
    Optional<Arc> tunnel =
        tunnelEnd
            .map(end -> new Arc(step.actor().orElseThrow(), end))
            .or(
                () ->
                    injection
                        .flatMap(how -> how.informant().get())
                        .map(informant -> new Arc(informant, step.actor().orElseThrow()))
                        .filter(ends -> !wasJustDrawn(ends)));
    Stream<Arc> onwards =
        Stream.concat(to.stream(), tunnelEnd.stream())
            .map(node -> new Arc(step.actor().orElseThrow(), node));
    return new Storyboard.Move(
        label, from, to, tunnel, Stream.concat(way.stream(), onwards).toList(), fields);
  }

  /** Whether the last tunnel arrow drawn is this one, so that it need not be drawn again. */
  private boolean wasJustDrawn(Arc tunnel) {
    return notable.stream()
        .flatMap(panel -> panel.move().tunnel().stream())
        .reduce((earlier, later) -> later)
        .equals(Optional.of(tunnel));
  }

  private void add(Storyboard.Panel panel) {
    if (opening.size() < MOST_PANELS) {
      opening.add(panel);
    }
    if (notable.size() < MOST_PANELS && !panel.plain()) {
      notable.add(panel);
    }
  }

  /** The properties that this step is the first to violate. */
  private List<Storyboard.Mark> violations(Transition taken) {
    return taken.violations().entrySet().stream()
        .filter(violation -> violated.add(violation.getKey()))
        .map(
            violation ->
                new Storyboard.Mark(
                    Storyboard.Kind.VIOLATED, violation.getKey(), violation.getValue()))
        .collect(Collectors.toCollection(ArrayList::new));
  }

  /**
   * The fields to show for a packet. An adversary's edits stay marked wherever it appears later.
   */
  private List<Storyboard.ShownField> fields(Transmission<?> shown) {
    Packet packet = shown.frame().packet();
    shown
        .injection()
        .ifPresent(sent -> edited.put(packet, compared(shown.toEdits(), sent.honest().get())));
    return Objects.requireNonNullElseGet(
        edited.get(packet), () -> uncompared(shown.toEdits(), false));
  }

  private static List<Storyboard.ShownField> uncompared(List<Edit> values, boolean edited) {
    return values.stream()
        .map(edit -> new Storyboard.ShownField(edit, edited, Optional.empty()))
        .toList();
  }

  /** Each field of a packet, beside the value that a correct node would have given it. */
  private static List<Storyboard.ShownField> compared(List<Edit> own, List<Edit> honest) {
    return own.stream()
        .map(
            edit ->
                new Storyboard.ShownField(
                    edit,
                    !honest.contains(edit),
                    Edit.find(honest, edit.field()).filter(other -> !own.contains(other))))
        .toList();
  }
}
