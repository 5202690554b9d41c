package hopcheck.module;

import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.Fixtures;
import hopcheck.formula.Formula;
import hopcheck.formula.Solution;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.smt.Solved;
import hopcheck.term.Term;
import hopcheck.term.TermText;
import hopcheck.text.Source;
import hopcheck.tla.Evaluated;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.Size;

/** The evaluator over known values against TLC, and over unknown values against itself. */
class EvaluatorTest {
  private static final List<NodeId> NAMES = Stream.of("S", "A", "B", "T").map(NodeId::new).toList();
  private static final int ROOM = 4;

  /** Module Protocol's constants for TLC. They describe {@link #LINE}. */
  private static final String INSTANCE =
      """
      Place(v) == CHOOSE i \\in 1..4 : <<"S", "A", "B", "T">>[i] = v
      Distance(u, v) == IF Place(u) < Place(v) THEN Place(v) - Place(u) ELSE Place(u) - Place(v)
      Linked(u, v) == Distance(u, v) = 1
      Metric(u, v) == IF Linked(u, v) THEN Place(u) + Place(v) ELSE 3
      On(check) == check # "off"
      MeasuringError(u, v) == 0
      P == INSTANCE GivenProtocol WITH Name <- STRING, Setting <- %s
      """;

  private static final Network LINE =
      Fixtures.discovery("srp", "S -- A metric 3; A -- B metric 5; B -- T metric 7", "", "")
          .network();

  /** Over integers a and b, names u and v, a list of integers s and a list of names n. */
  private static final List<String> CONSTRUCTS =
      """
      <<a + b, a - b, -a, 3 * a, a * Len(s), Len(s) * Len(n), Len(s) - Len(n)>>
      <<a \\div 2, a % 3, Len(s) \\div 2, Len(n) % 2>>
      a \\div Len(s)
      <<a < b, a <= b, a > b, a >= b, a = b, a # b, Len(s) < a, Len(s) = Len(n), u = v>>
      <<a < 0 /\\ b < 0, a < 0 \\/ b < 0, a < 0 => b < 0, a < 0 <=> b < 0, ~(a < 0)>>
      <<a \\in 1..b, a \\in Nat, Len(s) \\in b..a, u \\in {v}, a \\notin {b, 1}, (a < b) \\in BOOLEAN>>
      IF a < b THEN s ELSE Append(s, a)
      IF a < b THEN "less" ELSE "more"
      (IF a < b THEN "less" ELSE "more") = "less"
      IF u = v THEN [x |-> a, y |-> n] ELSE [x |-> b, y |-> <<u>>]
      IF a < b THEN [kind |-> "one", x |-> a] ELSE [kind |-> "other", y |-> u]
      CASE a < 0 -> 1 [] a < b -> 2 [] OTHER -> 3
      CASE a < 0 -> u [] b < 0 -> v
      LET twice(x) == x + x  unused == s[9] IN twice(a) + twice(b)
      s # <<>> /\\ Head(s) = a
      s[a]
      n[Len(s)]
      Head(s)
      Tail(n)
      Last(n)
      IF s = <<>> THEN s ELSE Front(s)
      <<s \\o s, n \\o <<u>> \\o n, Append(n, u), s = <<a>>, n = <<u, v>>>>
      SubSeq(s, a, b)
      SubSeq(n, 2, Len(s))
      <<Take(s, a), Take(n, Len(s))>>
      <<Distinct(n), Distinct(s), Has(n, u), Has(s, a)>>
      IndexOf(n, u)
      <<SelectSeq(s, LAMBDA x : x > a), SelectSeq(n, LAMBDA x : x # u)>>
      FoldLeft(LAMBDA x, y : IF x > y THEN x ELSE y, a, s)
      FoldLeft(LAMBDA list, x : <<x>> \\o list, <<>>, n)
      Total(s)
      [i \\in DOMAIN s |-> s[i] + i]
      [i \\in 1..Len(n) |-> n[Len(n) + 1 - i]]
      [x \\in {u, v} |-> x = u][v]
      [x \\in {a, 1} |-> x + 1][b]
      [k \\in {"x", "y"} |-> IF k = "x" THEN a ELSE b]
      LET upTo[i \\in 0..Len(s)] == IF i = 0 THEN 0 ELSE upTo[i - 1] + s[i] IN upTo[Len(s)]
      [s EXCEPT ![a] = @ + b]
      [[x \\in {0, 1} |-> x] EXCEPT ![a] = @ + b][1]
      [[x |-> a, y |-> s] EXCEPT !.x = @ + 1, !.y[1] = b]
      <<[x |-> a, y |-> u] = [y |-> v, x |-> b], DOMAIN [x |-> a], DOMAIN n>>
      <<\\A i \\in DOMAIN s : s[i] > a, \\E i, j \\in DOMAIN n : i < j /\\ n[i] = n[j]>>
      \\E <<x, y>> \\in Items(s) \\X {a, b} : x = y + 1
      {s[i] + s[j] : i \\in DOMAIN s, j \\in DOMAIN s}
      {x \\in Items(s) : x > a}
      <<Items(s) \\cup {a}, Items(s) \\cap {a, b}, Items(n) \\ {u}, UNION {{a}, Items(s)}>>
      <<{u, v} \\subseteq Items(n), Items(s) = {a, b}, Items(n) = {}>>
      <<Cardinality(Items(n)), Cardinality({a, b, 1}), Cardinality({s, <<a>>}), Cardinality(1..Len(s))>>
      CHOOSE x \\in Items(s) : x > a
      CHOOSE x \\in Items(n) : x = u
      <<Linked(u, v), Metric(u, v), Distance(u, v), On("off"), Fails("on", a < b)>>
      <<Mac(u, v, <<a>>) = Mac(v, u, <<b>>), Sign(u, <<n>>) = Sign(v, <<n>>), Secret(u, <<a>>) = Sign(u, <<a>>)>>
      <<Hash(<<s, <<a>>>>) = Hash(<<Append(s, a), <<>>>>), Hash(<<n>>) = Hash(<<<<u>>>>), Hash(<<"x">>) = Hash(<<u>>)>>
      Sign(u, <<"tag", a, n, Mac(u, v, <<s>>)>>)
      Hashed(Hashed(Secret(u, <<>>), Len(s)), Len(n))
      Hashed(Secret(u, <<>>), a) = Hashed(Hashed(Secret(v, <<>>), 1), Len(s))
      LeadsToHash(Hashed(Secret(u, <<>>), Len(s)), Hashed(Secret(v, <<>>), Len(n)))
      (IF a < b THEN NoTerm ELSE Sign(u, <<>>)) = NoTerm
      """
          .lines()
          .toList();

  private static final List<Val> ANY_VALUES =
      Stream.of(0L, 0L, NAMES.get(0), NAMES.get(0), Collections.nCopies(ROOM, 0L), NAMES)
          .map(EvaluatorTest::like)
          .toList();

  private static final Setup SAMPLES = setup(new ModuleFiles(Map.of(ModuleFiles.ROOT, samples())));

  /** One call of a definition. */
  private record Call(String name, List<Object> arguments) {
    /** Empty if the module leaves it undefined. */
    Optional<Object> known(Setup setup) {
      try {
        Val value =
            setup.evaluation().call(name, arguments.stream().map(Val::of).toArray(Val[]::new));
        return Optional.of(new Symbols(NAMES).reader(Solution.OF_CONSTANTS).read(value));
      } catch (ModuleError e) {
        assertThat(e.undefined).as("%s: %s", this, e.getMessage()).isTrue();
        return Optional.empty();
      }
    }

    Stream<String> claim(Setup setup) {
      String call = arguments.stream().map(EvaluatorTest::tla).collect(Collectors.joining(", "));
      return known(setup).stream().map(value -> "P!%s(%s) = %s".formatted(name, call, tla(value)));
    }
  }

  @Provide
  Arbitrary<List<Object>> values() {
    Arbitrary<Long> integer = Arbitraries.longs().between(-2, 4);
    Arbitrary<NodeId> name = Arbitraries.of(NAMES);
    return Combinators.combine(
            integer,
            integer,
            name,
            name,
            integer.list().ofMaxSize(ROOM),
            name.list().ofMaxSize(ROOM))
        .as((a, b, u, v, s, n) -> List.of(a, b, u, v, s, n));
  }

  @Provide
  Arbitrary<List<List<Object>>> manyValues() {
    return values().list().ofSize(30);
  }

  @Property(tries = 1, seed = "29", shrinking = ShrinkingMode.OFF)
  void eachConstructHasTheValueThatTlcGivesIt(@ForAll("manyValues") List<List<Object>> inputs) {
    List<String> claims = new ArrayList<>();
    for (int i = 0; i < CONSTRUCTS.size(); i++) {
      String name = "E" + i;
      List<String> defined =
          inputs.stream().flatMap(input -> new Call(name, input).claim(SAMPLES)).toList();
      assertThat(defined).as(CONSTRUCTS.get(i)).isNotEmpty();
      claims.addAll(defined);
    }
    String control = "P!E0(1, 1, \"S\", \"S\", <<>>, <<>>) = <<>>";
    claims.add(control);
    assertThat(falseInTlc(SAMPLES, claims)).containsExactly(control);
  }

  @Property(tries = 25, seed = "29")
  void eachConstructHasOneValueWhetherItsInputsAreKnownOrNot(@ForAll("values") List<Object> input) {
    try (Solved z3 = new Solved()) {
      for (int i = 0; i < CONSTRUCTS.size(); i++) {
        assertSameOverUnknowns(
            SAMPLES, new Call("E" + i, input), ANY_VALUES, z3, CONSTRUCTS.get(i));
      }
    }
  }

  @Property(tries = 1, seed = "29", shrinking = ShrinkingMode.OFF)
  void eachShippedModuleTakesTheStepsThatTlcGivesIt(@ForAll @Size(5) List<Long> seeds)
      throws IOException {
    for (Setup setup : shipped()) {
      List<Call> steps =
          seeds.stream().flatMap(seed -> walk(setup, new Random(seed)).stream()).toList();
      assertThat(steps)
          .as(setup.module().files().name())
          .anyMatch(step -> step.name().equals("Properties"));
      assertThat(
              falseInTlc(
                  setup, steps.stream().distinct().flatMap(step -> step.claim(setup)).toList()))
          .isEmpty();
    }
  }

  @Property(tries = 2, seed = "29", shrinking = ShrinkingMode.OFF)
  void eachShippedModuleTakesTheSameStepsOverUnknowns(@ForAll long seed) throws IOException {
    for (Setup setup : shipped()) {
      try (Solved z3 = new Solved()) {
        for (Call step : walk(setup, new Random(seed))) {
          List<Val> unknowns = step.arguments().stream().map(EvaluatorTest::like).toList();
          assertSameOverUnknowns(setup, step, unknowns, z3, setup.module().files().name());
        }
      }
    }
  }

  /** Evaluates a call over unknowns, and only then has the solver give them their values. */
  private static void assertSameOverUnknowns(
      Setup setup, Call call, List<Val> unknowns, Solved z3, String subject) {
    Symbols symbols = new Symbols(NAMES);
    Values values =
        new Values(symbols, new AnyNames(setup, symbols), new Evaluation.Cryptography() {});

    Val result = new Evaluator(values).call(setup.module().definition(call.name()), unknowns);
    Formula undefined = values.undefined;
    Formula given =
        Formula.forAll(
            unknowns.size(), i -> values.equal(unknowns.get(i), Val.of(call.arguments().get(i))));
    Optional<Object> expected = call.known(setup);
    Formula differs =
        expected
            .map(value -> Formula.or(undefined, Formula.not(values.equal(result, Val.of(value)))))
            .orElse(Formula.not(undefined));
    assertThat(z3.read(given, any -> true)).isPresent();
    assertThat(z3.read(Formula.and(given, differs), any -> true))
        .as("%s: %s should be %s", subject, call, expected)
        .isEmpty();
  }

  /** An unknown that can take this value. An empty list shows no type, and stays known. */
  private static Val like(Object value) {
    Symbols symbols = new Symbols(NAMES);
    if (value instanceof Map<?, ?> record) {
      Map<String, Val> fields = new TreeMap<>();
      record.forEach((name, field) -> fields.put((String) name, like(field)));
      return new Val.Fields(fields);
    } else if (value instanceof Set<?> members) {
      return Sets.of(members.stream().map(EvaluatorTest::like).toList());
    } else if (value instanceof List<?> items) {
      return items.isEmpty()
          ? Val.of(items)
          : symbols.unknown("list", new Type(base(items.get(0)), true), items.size() + 1);
    }
    return value instanceof String
        ? Val.of(value)
        : symbols.unknown("item", new Type(base(value), false), 0);
  }

  private static Type.Base base(Object value) {
    return value instanceof Long
        ? Type.Base.INT
        : value instanceof Term ? Type.Base.TERM : Type.Base.NAME;
  }

  /** The line's links, for names that may be unknown. */
  private record AnyNames(Setup setup, Symbols symbols) implements Surroundings {
    @Override
    public Val measuringError(Val at, Val other) {
      return Val.of(0L);
    }

    @Override
    public Val setting() {
      return setup.setting();
    }

    @Override
    public Formula on(String check) {
      return setup.on(check);
    }

    @Override
    public Formula linked(Val from, Val to) {
      return byCases(from, to, (u, v) -> new Val.Truth(setup.linked(u, v))).truth();
    }

    @Override
    public Val metric(Val from, Val to) {
      return byCases(from, to, setup::metric);
    }

    @Override
    public Val distance(Val from, Val to) {
      return byCases(from, to, setup::distance);
    }

    private Val byCases(Val from, Val to, BinaryOperator<Val> known) {
      Evaluation evaluation = new Evaluation(setup.module(), symbols, setup);
      List<Val.Member<Val>> cases = new ArrayList<>();
      for (Val u : Val.of(NAMES).sequence().items()) {
        for (Val v : Val.of(NAMES).sequence().items()) {
          cases.add(
              new Val.Member<>(
                  Formula.and(evaluation.equal(from, u), evaluation.equal(to, v)),
                  known.apply(u, v)));
        }
      }
      return evaluation.oneOf(cases);
    }
  }

  /** The steps of one discovery on the line. Before each, some node gets a damaged packet. */
  private static List<Call> walk(Setup setup, Random random) {
    List<Call> calls = new ArrayList<>();
    Map<NodeId, Set<Object>> memory = new HashMap<>();
    NAMES.forEach(node -> memory.put(node, new LinkedHashSet<>()));
    Map<String, Object> query = Map.of("source", NAMES.get(0), "target", NAMES.get(3), "query", 1L);
    List<Map.Entry<NodeId, KnownReaction>> waiting = new ArrayList<>();
    waiting.add(
        Map.entry(
            NAMES.get(0),
            KnownReaction.of(setup.evaluation().start(Val.of(Set.of()), Val.of(query).record()))));
    while (!waiting.isEmpty()) {
      NodeId sender = waiting.get(0).getKey();
      KnownReaction step = waiting.remove(0).getValue();
      memory.get(sender).addAll(step.facts());
      step.route().ifPresent(route -> calls.add(new Call("Properties", List.of(route))));
      if (step.timer().isPresent()) {
        Map<String, Object> timer = new TreeMap<>(step.timer().get());
        timer.keySet().removeAll(List.of("after", "fromStart"));
        Set<Object> facts = Set.copyOf(memory.get(sender));
        calls.add(new Call("Wake", List.of(sender, facts, timer)));
        waiting.add(
            Map.entry(
                sender,
                KnownReaction.of(
                    setup
                        .evaluation()
                        .wake(Val.of(sender), Val.of(facts), Val.of(timer).record()))));
      }
      for (NodeId v : step.packet().isEmpty() ? List.<NodeId>of() : NAMES) {
        Map<String, Object> packet = step.packet().orElseThrow();
        Set<Object> facts = Set.copyOf(memory.get(v));
        calls.add(new Call("Receive", List.of(v, facts, sender, damaged(packet, random))));
        if (Math.abs(NAMES.indexOf(v) - NAMES.indexOf(sender)) == 1
            && step.to().orElse(v).equals(v)) {
          calls.add(new Call("Receive", List.of(v, facts, sender, packet)));
          Reaction reaction =
              setup
                  .evaluation()
                  .receive(Val.of(v), Val.of(facts), Val.of(sender), Val.of(packet).record());
          waiting.add(Map.entry(v, KnownReaction.of(reaction)));
        }
      }
    }
    return calls;
  }

  private static Map<String, Object> damaged(Map<String, Object> packet, Random random) {
    Map<String, Object> changed = new TreeMap<>(packet);
    List<String> fields = changed.keySet().stream().filter(name -> !name.equals("kind")).toList();
    changed.compute(fields.get(random.nextInt(fields.size())), (name, old) -> other(old, random));
    return changed;
  }

  private static Object other(Object value, Random random) {
    if (value instanceof List<?> list) {
      List<Object> items = new ArrayList<>(list);
      if (!items.isEmpty()) {
        Object taken = items.remove(random.nextInt(items.size()));
        random.ints(random.nextInt(3)).forEach(any -> items.add(other(taken, random)));
      }
      return items;
    }
    return switch (base(value)) {
      case INT -> (Long) value + random.nextInt(3) - 1;
      case NAME -> NAMES.get(random.nextInt(NAMES.size()));
      case TERM -> Term.FORGED;
    };
  }

  private static List<Setup> shipped() throws IOException {
    List<Path> files = new ArrayList<>(Fixtures.files("spec/protocols", ".tla"));
    files.addAll(Fixtures.files("examples/protocols", ".tla"));
    return files.stream().map(file -> setup(ModuleFiles.read(file))).toList();
  }

  private static Setup setup(ModuleFiles files) {
    ProtocolModule module = ProtocolModule.of(files);
    return new Setup(module, module.defaults(), "off"::equals, LINE);
  }

  private static Source samples() {
    String definitions =
        IntStream.range(0, CONSTRUCTS.size())
            .mapToObj(i -> "E%d(a, b, u, v, s, n) == %s\n".formatted(i, CONSTRUCTS.get(i)))
            .collect(Collectors.joining());
    return new Source(
        "Samples.tla",
        """
        ---- MODULE Samples ----
        EXTENDS Protocol
        Packets == [rreq |-> <<>>]
        Facts == <<>>
        Start(q) == Nothing
        Receive(v, memory, sender, p) == Accept([metric |-> Metric(sender, v)])
        Items(s) == {s[i] : i \\in DOMAIN s}
        RECURSIVE Total(_)
        Total(s) == IF s = <<>> THEN 0 ELSE Head(s) + Total(Tail(s))
        """
            + definitions
            + "====\n");
  }

  private static List<String> falseInTlc(Setup setup, List<String> claims) {
    return Evaluated.falseAmong(
        claims, INSTANCE.formatted(tla(setup.settings())), setup.module().texts());
  }

  private static String tla(Object value) {
    if (value instanceof Map<?, ?> record && !record.isEmpty()) {
      return record.entrySet().stream()
          .map(field -> field.getKey() + " |-> " + tla(field.getValue()))
          .collect(Collectors.joining(", ", "[", "]"));
    } else if (value instanceof Collection<?> items) {
      return (value instanceof Set ? "{%s}" : "<<%s>>").formatted(listed(items));
    } else if (value instanceof Term term) {
      return term.kind().operator + "(" + listed(TermText.arguments(term)) + ")";
    } else if (value instanceof Boolean truth) {
      return truth ? "TRUE" : "FALSE";
    }
    return value instanceof Map
        ? "<<>>"
        : value instanceof Long ? value.toString() : "\"" + value + "\"";
  }

  private static String listed(Collection<?> items) {
    return items.stream().map(EvaluatorTest::tla).collect(Collectors.joining(", "));
  }
}
