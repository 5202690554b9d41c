package hopcheck.tla;

import hopcheck.harness.Model;
import hopcheck.harness.Route;
import hopcheck.harness.Value;
import hopcheck.result.Reason;
import hopcheck.scenario.Adversary;
import hopcheck.scenario.OwnProperty;
import hopcheck.scenario.Scenario;
import hopcheck.sim.Attack;
import hopcheck.text.Words;
import hopcheck.trace.TraceReplayer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A search by TLC over all the cases of a scenario, through module Search. */
public final class Search implements Tlc.Listener {

  private final Scenario scenario;
  private final Cases cases;
  private final List<String> properties;
  private final List<OwnProperty> own;
  private final TlaText text;
  private final String module;
  private final String prefix;

  private final Map<String, Set<Integer>> violatedIn = new HashMap<>();
  private final Map<Integer, Set<Value>> witnesses = new HashMap<>();
  private final List<Attack> attacks = new ArrayList<>();
  private final List<Value> behaviour = new ArrayList<>();
  private final List<Path> checkpoints = new ArrayList<>();
  private Optional<String> stuck = Optional.empty();
  private volatile long states;
  private long mostStates = Long.MAX_VALUE;
  private boolean outgrown;
  private Tlc.Ending last = new Tlc.Ending(OptionalLong.empty(), 0, 0, Optional.empty());
  private Set<String> rulesOff = Set.of();
  private Predicate<String> isViolatedAlready = property -> false;
  private Consumer<Attack> found = attack -> {};

  public Search(Scenario scenario, Cases cases, List<String> properties, boolean reduced) {
    this.scenario = scenario;
    this.cases = cases;
    this.properties = properties;
    this.own =
        scenario.ownProperties().stream().filter(p -> properties.contains(p.name())).toList();
    this.text = cases.text(List.of());
    Model model = cases.models().get(0);
    // The reductions are sound only if each frame bears its real sender's name.
    boolean spoofing =
        scenario.adversaries().stream()
            .anyMatch(a -> a.can(Adversary.Power.SPOOF) || !a.identities().isEmpty());
    Optional<String> reduction = model.reduction().filter(name -> reduced && !spoofing);
    this.module = reduction.orElse(model.module());
    this.prefix = reduction.isPresent() ? "Reduced" : model.prefix();
  }

  /**
   * Seeks no attack on the properties that are violated already, and tells the listener of each new
   * attack at once.
   */
  public Search after(Predicate<String> violated, Consumer<Attack> listener) {
    isViolatedAlready = violated;
    found = listener;
    return this;
  }

  /** Switches some rules of the reduction off, to compare the search with and without them. */
  Search without(Set<String> rules) {
    rulesOff = rules;
    return this;
  }

  /**
   * A model that stock TLC checks, with each property as a plain invariant. The scenario's own
   * properties share one invariant.
   */
  public Map<String, String> plainFiles() {
    Map<String, String> files = cases.files(module, text, own);
    String invariants =
        properties.stream().map(this::invariant).distinct().collect(Collectors.joining(" "));
    files.put(
        "MC.cfg", configuration() + "INVARIANTS TypeOK " + invariants + "\nCHECK_DEADLOCK FALSE\n");
    return files;
  }

  /** Like {@link #run}, but gives up soon after so many states. */
  public Optional<Reason> runWithin(TlcOptions options, long limit) {
    mostStates = limit;
    Optional<Reason> cutShort = run(options.withDefaultWorkers(1).briefIf(true));
    return states > limit
        ? Optional.of(new Reason.LeftOut("TLC has passed its limit on states"))
        : cutShort;
  }

  /** Runs the search. Returns why it was cut short, unless it ended or settled every property. */
  public Optional<Reason> run(TlcOptions options) {
    if (options.inRounds()) {
      Optional<Reason> cutShort = runInRounds(options);
      if (cutShort.isEmpty()) {
        checkpoints.forEach(folder -> TlcMain.delete(folder.toFile()));
      }
      return cutShort;
    }
    Map<String, String> files = cases.files(module, text, own);
    cases.include("Search", files);
    files.put(
        "MCRun.tla",
        Cases.module(
            "MCRun",
            "MC, Search",
            """
            Properties == %s
            Watched == Watch(%s \\cap Properties, Witnesses)
            Open == Unsettled(Properties)
            MCRulesOff == %s
            """
                .formatted(
                    text.write(Value.set(properties, Value::of)),
                    broken(),
                    text.write(Value.set(rulesOff, Value::of)))));
    files.put(
        "MCRun.cfg",
        configuration()
            + "CONSTANT RulesOff <- MCRulesOff\nCONSTANT Judged <- Properties\nINVARIANT Watched\nCONSTRAINT Open\n");
    Tlc.Ending ending = Tlc.run(files, List.of("-continue"), options, this);
    states = ending.states().orElse(states);
    last = ending;
    return isSettled() ? Optional.empty() : ending.cutShort();
  }

  /** Each round finds an attack on one more property, or clears all that are left. */
  private Optional<Reason> runInRounds(TlcOptions options) {
    List<String> open = properties.stream().filter(p -> !isReplayed(p)).toList();
    Map<String, String> files = cases.files(module, text, own);
    cases.include("SearchInRounds", files);
    files.put(
        "MCRun.tla",
        Cases.module(
            "MCRun",
            "MC, SearchInRounds",
            "Properties == %s\nWatched == Watch(%s \\cap Properties, %s, Witnesses)\n"
                .formatted(
                    text.write(Value.set(properties, Value::of)),
                    broken(),
                    text.write(Value.set(open, Value::of)))));
    files.put("MCRun.cfg", configuration() + "CONSTANT Judged <- Properties\nINVARIANT Watched\n");
    behaviour.clear();
    Tlc.Ending ending = Tlc.run(files, List.of(), options, this);
    last = ending;
    if (isSettled()) {
      return Optional.empty();
    } else if (open.stream().anyMatch(this::isReplayed)) {
      return runInRounds(options);
    }
    return ending
        .cutShort()
        .map(
            reason ->
                reason instanceof Reason.EndedEarly && !behaviour.isEmpty()
                    ? Reason.Disagreement.withJava("a property", whyNotReplayed())
                    : reason);
  }

  @Override
  public void savesTo(Path folder) {
    checkpoints.add(folder);
  }

  @Override
  public void counted(long found) {
    states = found;
  }

  @Override
  public void printed(String value) {
    List<Value> parts = text.read(value).elements();
    int index = (int) parts.get(1).number() - 1;
    Value fact = parts.get(2);
    if (parts.size() > 3) {
      counted(parts.get(3).number());
    }
    switch (parts.get(0).toString()) {
      case "violated" ->
          violatedIn.computeIfAbsent(fact.toString(), p -> new TreeSet<>()).add(index);
      case "witness" -> witnesses.computeIfAbsent(index, i -> new HashSet<>()).add(fact);
      // Checked here, as counted() also gets the final count, when there is nothing to stop.
      case "progress" -> outgrown = states > mostStates;
      default -> {}
    }
  }

  /** TLC does not mark the end of a behaviour, so replay what there is after each state. */
  @Override
  public void state(int number, Map<String, String> variables) {
    if (number == 1) {
      behaviour.clear();
      return;
    }
    behaviour.add(text.read(variables.getOrDefault("step", "")));
    int index = (int) text.read(variables.getOrDefault("case", "")).number() - 1;
    Scenario chosen = cases.scenario(index);
    TraceReplayer java = TraceReplayer.follow(chosen, cases.deployment(index), behaviour);
    if (java.stuck().isPresent()) {
      stuck =
          java.stuck()
              .map(why -> "the Java cannot take step " + (java.steps().size() + 1) + ": " + why);
      return;
    }
    if (!java.violates() && (own.isEmpty() || java.accepted().isEmpty())) {
      return;
    }
    List<String> open =
        properties.stream()
            .filter(p -> casesViolating(p).contains(index) && !isReplayed(p))
            .toList();
    Attack.replay(scenario, chosen, java.steps(), open, Attack.Origin.TLC)
        .ifPresent(found.andThen(attacks::add));
  }

  @Override
  public boolean hasEnough() {
    return outgrown || isSettled();
  }

  /**
   * Whether every property has a replayed attack. Never for a family, whose search goes on to count
   * the violating cases.
   */
  private boolean isSettled() {
    return !scenario.isFamily() && properties.stream().allMatch(this::isReplayed);
  }

  @Override
  public String progress() {
    return Words.count(states, "state");
  }

  public long states() {
    return states;
  }

  /** How the last run of TLC ended. */
  public Tlc.Ending ending() {
    return last;
  }

  public List<Attack> attacks() {
    return attacks;
  }

  public Set<Integer> casesViolating(String property) {
    return violatedIn.getOrDefault(property, Set.of());
  }

  /** For each case in which a route can be accepted, those routes. */
  public Map<Integer, Set<Value>> witnesses() {
    return witnesses;
  }

  public boolean isReplayed(String property) {
    return isViolatedAlready.test(property)
        || attacks.stream().anyMatch(attack -> attack.violations().containsKey(property));
  }

  public String whyNotReplayed() {
    return stuck.orElse("the same steps do not violate it in the Java");
  }

  private String configuration() {
    // Where Case is a constant, TLC works out Node, Correct and the like once, and not in each
    // state.
    return "CONSTANT Cases <- MCCases\n"
        + (cases.size() == 1 ? "CONSTANT Case <- OnlyCase\n" : "")
        + "INIT %1$sInit\nNEXT %1$sNext\nVIEW %1$sView\n".formatted(prefix);
  }

  /** The TLA+ for the names of the properties that are violated. */
  private String broken() {
    String ofProtocol = cases.models().get(0).prefix() + "Broken";
    return own.isEmpty() ? ofProtocol : "(" + ofProtocol + " \\cup OwnBroken)";
  }

  /** The operator for a property: link-accuracy is LinkAccuracy. */
  private String invariant(String property) {
    if (own.stream().anyMatch(p -> p.name().equals(property))) {
      return "OwnPropertiesHold";
    }
    if (!cases.models().get(0).given().isEmpty()
        && !Route.JUDGED_BY_THE_ENGINE.contains(property)) {
      return "PropertiesHold";
    }
    return Pattern.compile("(?:^|-)(\\w)")
        .matcher(property)
        .replaceAll(start -> start.group(1).toUpperCase(Locale.ROOT));
  }
}
