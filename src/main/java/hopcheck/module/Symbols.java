package hopcheck.module;

import static hopcheck.formula.Constructor.CHAIN;
import static hopcheck.formula.Constructor.SEAL;
import static hopcheck.formula.Formula.TRUE;

import hopcheck.formula.Constructor;
import hopcheck.formula.Formula;
import hopcheck.formula.Solution;
import hopcheck.formula.Sort;
import hopcheck.network.NodeId;
import hopcheck.term.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * Writes names, strings and terms as formulas, and reads a solution's values back as plain Java.
 */
public final class Symbols {
  /** The kinds of term that are a {@link Constructor#SEAL}, by their numbers there. */
  private static final List<Term.Kind> SEALED =
      List.of(Term.Kind.MAC, Term.Kind.SIGN, Term.Kind.SECRET, Term.Kind.HASH);

  private final List<NodeId> names;
  private final Sort nameSort;
  private final Sort termSort;
  private final List<String> strings = new ArrayList<>();
  private final Map<Term, Formula> written = new HashMap<>();

  /** Takes the names that a packet can hold. Each is numbered by its place in the list. */
  public Symbols(List<NodeId> names) {
    this(names, Sort.upTo(Math.max(1, names.size() - 1L)));
  }

  /** Also takes the sort of names. If that is integer, any number of unlisted names exist too. */
  public Symbols(List<NodeId> names, Sort nameSort) {
    this.names = names;
    this.nameSort = nameSort;
    this.termSort = Sort.termsOver(nameSort);
  }

  /** Any value of a type. A sequence has room for so many items. */
  public Val unknown(String label, Type type, int room) {
    if (!type.sequence()) {
      Sort sort =
          type.base() == Type.Base.INT
              ? Sort.INTEGER
              : type.base() == Type.Base.NAME ? nameSort : termSort;
      return new Val.Unknown(type.base(), sort.unknown(label));
    }
    List<Formula> present = new ArrayList<>();
    List<Val> items = new ArrayList<>();
    for (int i = 0; i < room; i++) {
      present.add(
          Formula.and(
              i == 0 ? TRUE : present.get(i - 1), Sort.BOOLEAN.unknown(label + ".has" + i)));
      items.add(unknown(label + i, new Type(type.base(), false), 0));
    }
    return new Val.Sequence(present, items);
  }

  public Optional<Formula> find(NodeId name) {
    return Optional.of(names.indexOf(name)).filter(place -> place >= 0).map(nameSort::of);
  }

  public Formula name(Val name) {
    if (!name.isA(Type.NAME)) {
      throw ModuleError.expected("a name", name);
    }
    return name instanceof Val.Known known
        ? find((NodeId) known.value()).orElseThrow()
        : ((Val.Unknown) name).formula();
  }

  /** The formula for a term, or for a term's body or any part of that. */
  public Formula term(Val value) {
    if (value instanceof Val.Either either) {
      return either.condition().then(term(either.first()), term(either.second()));
    } else if (value instanceof Val.Sequence sequence) {
      Formula empty = Constructor.EMPTY.of(termSort);
      Formula rest = empty;
      for (int i = sequence.items().size() - 1; i >= 0; i--) {
        rest =
            sequence
                .has(i)
                .then(Constructor.PAIR.of(termSort, term(sequence.items().get(i)), rest), empty);
      }
      return rest;
    } else if (value.isA(Type.INT)) {
      return Constructor.NUMBER.of(termSort, Integers.formula(value));
    } else if (value instanceof Val.Unknown unknown) {
      return value.isA(Type.TERM)
          ? unknown.formula()
          : Constructor.NAME.of(termSort, unknown.formula());
    } else if (value instanceof Val.Known known) {
      return known.value() instanceof Term term ? term(term) : text(known.value().toString());
    }
    throw TermOperators.noBody(value);
  }

  /** In TLA+ a name is a string, so a string that spells a name is that name. */
  private Formula text(String text) {
    if (!strings.contains(text)) {
      strings.add(text);
    }
    return find(new NodeId(text))
        .map(name -> Constructor.NAME.of(termSort, name))
        .orElseGet(() -> numbered(Constructor.TEXT, strings.indexOf(text)));
  }

  private Formula term(Term term) {
    Formula formula = written.get(term);
    if (formula == null) {
      formula =
          switch (term.kind()) {
            case NOISE -> numbered(Constructor.NOISE, term.serial());
            case HASHED -> CHAIN.of(termSort, term(term.root()), Sort.INTEGER.of(term.steps()));
            default ->
                seal(
                    term.kind(),
                    term.keys().stream().map(key -> Val.of(new NodeId(key))).toList(),
                    Val.of(term.body()));
          };
      written.put(term, formula);
    }
    return formula;
  }

  private Formula numbered(Constructor maker, long number) {
    return maker.of(termSort, maker.parts(termSort).get(0).of(number));
  }

  /**
   * A MAC, signature, secret or hash. Its owners are sorted, as two nodes share one key either way.
   */
  Formula seal(Term.Kind kind, List<Val> owners, Val body) {
    Formula one = owners.isEmpty() ? nameSort.of(0) : name(owners.get(0));
    Formula other = owners.size() < 2 ? one : name(owners.get(1));
    Formula swapped = other.below(one);
    return SEAL.of(
        termSort,
        SEAL.parts(termSort).get(0).of(SEALED.indexOf(kind)),
        swapped.then(other, one),
        swapped.then(one, other),
        term(body));
  }

  /** The term that a hash chain starts from. Any other term is its own root. */
  public static Formula root(Formula term) {
    return term.isMadeBy(CHAIN).then(term.part(CHAIN, 0), term);
  }

  public static Formula steps(Formula term) {
    return term.isMadeBy(CHAIN).then(term.part(CHAIN, 1), Sort.INTEGER.of(0));
  }

  /**
   * Whether someone who knows a {@link Constructor#SEAL}'s body can make it: it is a hash, or they
   * hold its key.
   */
  public Formula hasKeyFor(Formula seal, Function<Formula, Formula> holdsKeyOf) {
    return Formula.or(
        seal.part(SEAL, 0).is(SEALED.indexOf(Term.Kind.HASH)),
        holdsKeyOf.apply(seal.part(SEAL, 1)),
        holdsKeyOf.apply(seal.part(SEAL, 2)));
  }

  public Reader reader(Solution solution) {
    return new Reader(solution);
  }

  /** Reads the values of one solution as plain Java. */
  public final class Reader {
    private final Solution solution;
    private final Map<Formula, Term> terms = new HashMap<>();

    private Reader(Solution solution) {
      this.solution = solution;
    }

    public SortedMap<String, Object> fields(Val.Fields record) {
      SortedMap<String, Object> fields = new TreeMap<>();
      record.fields().forEach((name, value) -> fields.put(name, read(value)));
      return fields;
    }

    public Object read(Val value) {
      if (value instanceof Val.Known known) {
        return known.value();
      } else if (value instanceof Val.Truth truth) {
        return solution.satisfies(truth.formula());
      } else if (value instanceof Val.Either either) {
        return read(solution.satisfies(either.condition()) ? either.first() : either.second());
      } else if (value instanceof Val.Fields record) {
        return fields(record);
      } else if (value instanceof Val.Sequence sequence) {
        List<Object> items = new ArrayList<>();
        while (solution.satisfies(sequence.has(items.size()))) {
          items.add(read(sequence.items().get(items.size())));
        }
        return List.copyOf(items);
      } else if (value.isA(Type.INT)) {
        return solution.valueOf(Integers.formula(value));
      } else if (value instanceof Val.Unknown unknown) {
        return value.isA(Type.NAME)
            ? names.get((int) solution.valueOf(unknown.formula()))
            : term(solution.structureOf(unknown.formula()));
      }
      Set<Object> members = new LinkedHashSet<>();
      Sets.members(value).stream()
          .filter(member -> solution.satisfies(member.when()))
          .forEach(member -> members.add(read(member.value())));
      return members;
    }

    /**
     * The datatype has values that are no terms, such as a signature by two nodes. No module can
     * make one, so it is as good as noise, and is read as that.
     */
    private Term term(Formula structure) {
      Term term = terms.get(structure);
      if (term == null) {
        term =
            Objects.requireNonNullElseGet(
                wellFormed(structure).orElse(null), () -> Term.noise(terms.size() + 1L));
        terms.put(structure, term);
      }
      return term;
    }

    private Optional<Term> wellFormed(Formula term) {
      List<Formula> parts = term.operands;
      if (term.isMadeBy(CHAIN) == TRUE) {
        long steps = parts.get(1).constant;
        return steps < 1 || steps > Term.LONGEST_CHAIN || parts.get(0).isMadeBy(CHAIN) == TRUE
            ? Optional.empty()
            : Optional.of(term(parts.get(0)).hashed(steps));
      } else if (term.isMadeBy(SEAL) != TRUE) {
        return Optional.of(Term.FORGED)
            .filter(none -> term.isMadeBy(Constructor.NOISE) == TRUE && parts.get(0).constant == 0);
      }
      Term.Kind kind = SEALED.get((int) parts.get(0).constant);
      int first = (int) parts.get(1).constant;
      int second = (int) parts.get(2).constant;
      boolean keyed =
          kind == Term.Kind.MAC
              ? first <= second
              : first == second && (kind != Term.Kind.HASH || first == 0);
      return keyed && second < names.size()
          ? item(parts.get(3))
              .map(
                  body ->
                      Term.of(
                          kind,
                          kind == Term.Kind.HASH
                              ? List.of()
                              : List.of(names.get(first).text(), names.get(second).text()),
                          body))
          : Optional.empty();
    }

    private Optional<Object> item(Formula item) {
      long number = item.operands.isEmpty() ? 0 : item.operands.get(0).constant;
      return switch (Constructor.valueOf(item.name)) {
        case NUMBER -> Optional.of(number);
        case NAME -> names.stream().skip(number).findFirst().map(NodeId::text);
        case TEXT -> strings.stream().skip(number).findFirst().map(text -> text);
        case EMPTY -> Optional.of(List.of());
        case PAIR ->
            item(item.operands.get(0))
                .flatMap(
                    head ->
                        item(item.operands.get(1))
                            .filter(List.class::isInstance)
                            .map(rest -> prepended(head, (List<?>) rest)));
        default -> Optional.of(term(item));
      };
    }

    private static List<Object> prepended(Object head, List<?> rest) {
      List<Object> items = new ArrayList<>(rest);
      items.add(0, head);
      return List.copyOf(items);
    }
  }
}
