package hopcheck.sim;

import hopcheck.network.NodeId;
import hopcheck.protocol.Edit;
import hopcheck.protocol.Frame;
import hopcheck.protocol.Machine;
import hopcheck.protocol.Packet;
import hopcheck.protocol.Settings;
import hopcheck.protocol.Variant;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.Step;
import hopcheck.text.BadValue;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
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

/** Draws a run's storyboard. It looks into packets at some cost, so its run gives no result. */
final class Illustrator {
  private static final int MOST_PANELS = 200;

  private final Scenario scenario;
  private final List<Storyboard.Panel> opening = new ArrayList<>();
  private final List<Storyboard.Panel> notable = new ArrayList<>();
  private final Map<Packet, List<Storyboard.Field>> edited = new HashMap<>();
  private final Map<Integer, Storyboard.Mark> missedChecks = new HashMap<>();
  private final Set<String> violated = new HashSet<>();
  private int moves;
  private int sentences;

  Illustrator(Scenario scenario) {
    this.scenario = scenario;
  }

  Storyboard storyboard() {
    findMissedChecks();
    if (MachinePlay.suits(scenario)) {
      MachinePlay play = new MachinePlay(scenario);
      scenario.steps().orElse(List.of()).forEach(step -> draw(play, (Step.Deed) step));
    } else {
      Run.play(scenario, this::watch);
    }
    List<Storyboard.Panel> panels = sentences <= MOST_PANELS ? opening : notable;
    return new Storyboard(List.copyOf(panels), sentences - panels.size());
  }

  /** Where a run with more checks first parts from this one, a check would have decided it. */
  private void findMissedChecks() {
    Settings settings = scenario.settings();
    Settings all = new Settings(settings.stated(), new TreeSet<>());
    Map<Storyboard.Kind, Settings> stricter =
        new EnumMap<>(Map.of(Storyboard.Kind.SWITCHED_OFF, all));
    if (scenario.vocabulary().settings().contains(Variant.SETTING)
        && settings.get(Variant.SETTING) == Variant.PUBLISHED) {
      stricter.put(Storyboard.Kind.HARDENED, all.with(Variant.SETTING, Words.of(Variant.HARDENED)));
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
      if (MachinePlay.suits(scenario)) {
        MachinePlay play = new MachinePlay(scenario);
        scenario.steps().orElse(List.of()).forEach(step -> verdicts.add(play.take(step).verdict()));
      } else {
        Run.play(scenario, world -> world.observe(move -> verdicts.add(move.verdict())));
      }
    } catch (Run.Stuck | BadValue e) {
      // Steps stop making sense soon after a packet that they count on is rejected.
    }
    return verdicts;
  }

  private void draw(MachinePlay play, Step.Deed step) {
    Machine.Taken taken = play.take(step);
    Machine.Deed deed = step.deed();
    boolean hostile = scenario.adversaries().stream().anyMatch(a -> a.node().equals(deed.actor()));
    add(
        new Storyboard.Panel(
            ++sentences,
            taken.sentence(),
            deed.actor(),
            Optional.empty(),
            taken.hearers(),
            deed.verb(),
            deed.details().stream()
                .map(edit -> new Storyboard.Field(edit, hostile, Optional.empty()))
                .toList(),
            marks(taken.verdict(), play.violations())),
        hostile);
    moves++;
  }

  private void watch(World world) {
    List<String> told = new ArrayList<>();
    Story.tell(world, told::add);
    world.observe(
        move -> {
          if (!told.isEmpty()) {
            draw(world, move, told.remove(0));
          } else if (!violated.containsAll(move.violations().keySet())) {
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
                    marks(Move.OK, move.violations().keySet())),
                false);
          }
          told.clear();
          moves++;
        });
  }

  private void draw(World world, Move move, String sentence) {
    Optional<NodeId> actor = move.actor();
    Optional<NodeId> from = Optional.empty();
    Optional<Frame> shown = move.sent().stream().findFirst();
    List<NodeId> to =
        move.sent().stream()
            .flatMap(frame -> world.inRange(frame.sender()).stream().filter(frame::isFor))
            .distinct()
            .toList();
    if (move.cause() instanceof Move.Sent sent) {
      actor = Optional.of(sent.node());
      to = sent.audience().stream().filter(sent.frame()::isFor).toList();
      edited.put(sent.frame().packet(), compared(world, sent));
    } else if (move.cause() instanceof Move.Received received) {
      from = Optional.of(received.arc().from());
      shown = shown.or(() -> Optional.of(received.frame()));
    }
    boolean hostile =
        Stream.of(actor, from).flatMap(Optional::stream).anyMatch(node -> !world.isCorrect(node));
    add(
        new Storyboard.Panel(
            ++sentences,
            sentence,
            actor,
            from,
            to,
            shown.map(frame -> frame.packet().kind().name()).orElse(""),
            shown.map(frame -> fields(world, frame)).orElse(List.of()),
            marks(move.verdict(), move.violations().keySet())),
        hostile || move.route().isPresent() || move.cause() instanceof Move.Happened);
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

  private List<Storyboard.Field> fields(World world, Frame frame) {
    return Objects.requireNonNullElseGet(
        edited.get(frame.packet()),
        () ->
            spelt(world, frame).stream()
                .map(edit -> new Storyboard.Field(edit, false, Optional.empty()))
                .toList());
  }

  /** Beside the nearest packet that a correct node could have passed on in its place. */
  private static List<Storyboard.Field> compared(World world, Move.Sent sent) {
    AdversaryNode hostile = world.hostile(sent.node()).orElseThrow();
    Frame frame = sent.frame();
    List<Edit> own = spelt(world, frame);
    List<Edit> honest =
        !frame.sender().equals(sent.node())
                && hostile.heard().stream().anyMatch(frame::hasSameBytes)
            ? own
            : hostile.heard().stream()
                .filter(heard -> heard.packet().kind().equals(frame.packet().kind()))
                .map(
                    heard ->
                        spelt(
                            world,
                            hostile.envelope(
                                hostile.attacker().passOn(heard),
                                sent.node(),
                                frame.to().stream().toList())))
                .min(
                    Comparator.comparingLong(
                        other -> own.stream().filter(edit -> !other.contains(edit)).count()))
                .orElse(List.of());
    return own.stream()
        .map(
            edit ->
                new Storyboard.Field(
                    edit,
                    !honest.contains(edit),
                    honest.stream()
                        .filter(other -> other.field().equals(edit.field()) && !own.contains(other))
                        .findFirst()))
        .toList();
  }

  private static List<Edit> spelt(World world, Frame frame) {
    return world.deployment().toEdits(world.deployment().describe(frame));
  }
}
