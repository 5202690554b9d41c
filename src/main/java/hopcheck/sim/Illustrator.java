package hopcheck.sim;

import hopcheck.harness.Edit;
import hopcheck.harness.Execution;
import hopcheck.harness.Setting;
import hopcheck.harness.Settings;
import hopcheck.harness.Step;
import hopcheck.harness.Transition;
import hopcheck.harness.Transmission;
import hopcheck.network.NodeId;
import hopcheck.node.Packet;
import hopcheck.node.Variant;
import hopcheck.scenario.Scenario;
import hopcheck.text.BadValue;
import hopcheck.text.Words;
import hopcheck.trace.Story;
import hopcheck.trace.Storyboard;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Draws a run's storyboard. Looking into packets uses their keys, so this plays a run of its own.
 */
public final class Illustrator {
  private static final int MOST_PANELS = 200;

  private final Scenario scenario;
  private final List<Storyboard.Panel> opening = new ArrayList<>();
  private final List<Storyboard.Panel> notable = new ArrayList<>();
  private final Map<Packet, List<Storyboard.Field>> edited = new HashMap<>();
  private final Map<Integer, Storyboard.Mark> missedChecks = new HashMap<>();
  private final Set<String> violated = new HashSet<>();
  private int moves;
  private int sentences;

  private Illustrator(Scenario scenario) {
    this.scenario = scenario;
  }

  /** Plays the scenario again, without its data. */
  public static Storyboard draw(Scenario scenario) {
    Illustrator illustrator = new Illustrator(scenario.withoutData());
    illustrator.findMissedChecks();
    Run.play(illustrator.scenario, illustrator::watch);
    List<Storyboard.Panel> panels =
        illustrator.sentences <= MOST_PANELS ? illustrator.opening : illustrator.notable;
    return new Storyboard(List.copyOf(panels), illustrator.sentences - panels.size());
  }

  /**
   * Plays the scenario with more checks on. Where that run first differs, a missing check would
   * have rejected the packet.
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
    List<String> own = stricter.isEmpty() ? List.of() : verdicts(scenario);
    stricter.forEach(
        (kind, strict) -> {
          List<String> its = verdicts(scenario.with(strict));
          int parting = Arrays.mismatch(own.toArray(), its.toArray());
          if (parting >= 0
              && parting < its.size()
              && scenario.vocabulary().checks().contains(its.get(parting))) {
            missedChecks.putIfAbsent(parting, new Storyboard.Mark(kind, its.get(parting)));
          }
        });
  }

  private static List<String> verdicts(Scenario scenario) {
    List<String> verdicts = new ArrayList<>();
    try {
      Run.play(scenario, run -> run.observe(taken -> verdicts.add(taken.verdict())));
    } catch (Run.Stuck | BadValue e) {
      // Steps stop making sense soon after a packet that they count on is rejected.
    }
    return verdicts;
  }

  private void watch(Execution run) {
    List<String> told = new ArrayList<>();
    Story.attach(run, scenario.network(), told::add);
    run.observe(
        taken -> {
          if (!told.isEmpty()) {
            draw(run, taken, told.remove(0));
          } else if (!violated.containsAll(taken.violations().keySet())) {
            told.add("The run is judged.");
          }
          for (String sentence : told) {
            add(
                new Storyboard.Panel(
                    ++sentences,
                    sentence,
                    Optional.empty(),
                    Optional.empty(),
                    List.of(),
                    "",
                    List.of(),
                    marks(Transition.OK, taken.violations().keySet())),
                false);
          }
          told.clear();
          moves++;
        });
  }

  private void draw(Execution run, Transition taken, String sentence) {
    Step step = taken.step();
    Optional<NodeId> from =
        step instanceof Step.Delivery delivery && !delivery.lost()
            ? Optional.of(delivery.arc().from())
            : Optional.empty();
    boolean hostile =
        Stream.of(step.actor(), from)
            .flatMap(Optional::stream)
            .anyMatch(node -> !run.isCorrect(node));
    Optional<Transmission<?>> shown =
        taken.sent().stream().findFirst().or(() -> from.flatMap(node -> taken.received()));
    String label = shown.map(frame -> frame.frame().kind().name()).orElse("");
    List<Storyboard.Field> fields = shown.map(this::fields).orElse(List.of());
    if (step instanceof Step.Action action) {
      label = action.verb();
      fields = uncompared(action.details(), hostile);
    }
    List<NodeId> to =
        taken.audience().stream()
            .filter(node -> taken.sent().stream().allMatch(sent -> sent.frame().isFor(node)))
            .toList();
    add(
        new Storyboard.Panel(
            ++sentences,
            sentence,
            step.actor(),
            from,
            to,
            label,
            fields,
            marks(taken.verdict(), taken.violations().keySet())),
        hostile || taken.route().isPresent() || step instanceof Step.Event);
  }

  private void add(Storyboard.Panel panel, boolean matters) {
    if (opening.size() < MOST_PANELS) {
      opening.add(panel);
    }
    if (notable.size() < MOST_PANELS && (matters || !panel.marks().isEmpty())) {
      notable.add(panel);
    }
  }

  private List<Storyboard.Mark> marks(String verdict, Set<String> violations) {
    List<Storyboard.Mark> marks = new ArrayList<>();
    if (scenario.vocabulary().reasons().contains(verdict)) {
      marks.add(new Storyboard.Mark(Storyboard.Kind.REJECTED, verdict));
    }
    Optional.ofNullable(missedChecks.get(moves)).ifPresent(marks::add);
    violations.stream()
        .filter(violated::add)
        .forEach(name -> marks.add(new Storyboard.Mark(Storyboard.Kind.VIOLATED, name)));
    return marks;
  }

  /** An adversary's edits stay marked on its packet wherever that is shown later. */
  private List<Storyboard.Field> fields(Transmission<?> shown) {
    Packet packet = shown.frame().packet();
    shown
        .injection()
        .ifPresent(sent -> edited.put(packet, compared(shown.toEdits(), sent.honest().get())));
    return Objects.requireNonNullElseGet(
        edited.get(packet), () -> uncompared(shown.toEdits(), false));
  }

  private static List<Storyboard.Field> uncompared(List<Edit> values, boolean edited) {
    return values.stream()
        .map(edit -> new Storyboard.Field(edit, edited, Optional.empty()))
        .toList();
  }

  /** Each field of a packet, beside the value that a correct node would have given it. */
  private static List<Storyboard.Field> compared(List<Edit> own, List<Edit> honest) {
    return own.stream()
        .map(
            edit ->
                new Storyboard.Field(
                    edit,
                    !honest.contains(edit),
                    Edit.find(honest, edit.field()).filter(other -> !own.contains(other))))
        .toList();
  }
}
