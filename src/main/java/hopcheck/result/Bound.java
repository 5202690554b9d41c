package hopcheck.result;

import hopcheck.harness.Route;
import hopcheck.network.Network;
import hopcheck.node.PacketKind;
import hopcheck.scenario.Adversary;
import hopcheck.scenario.Scenario;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Predicate;

/** One limit of what a search covers, and so of what its "holds" means. */
public sealed interface Bound {
  /** The bound for the user, as a clause with no full stop. */
  String text();

  /** The orders in which frames may arrive. */
  enum Order {
    EVERY("every order of delivery"),
    ONE("one order of delivery"),
    BY_THE_CLOCK("the scenario's exact times and link delays, every order of what is due at once");

    private final String words;

    Order(String words) {
      this.words = words;
    }
  }

  /** Which frames may be lost. */
  enum Loss {
    NONE(""),
    WHILE_DOWN(", any loss on links that lose or are down"),
    AT_ANY_TIME(", any loss on links that lose or go down");

    private final String words;

    Loss(String words) {
      this.words = words;
    }
  }

  record Timeline(long cases, long discoveries, long linkChanges, Order order, Loss loss)
      implements Bound {
    /** The loss applies only if the scenario has a link that can lose a frame. */
    public static Timeline of(Scenario scenario, long cases, Order order, Loss loss) {
      long discoveries = scenario.discoveries().size();
      return new Timeline(
          cases,
          discoveries,
          scenario.events().size() - discoveries,
          order,
          scenario.lossy(false).isEmpty() ? Loss.NONE : loss);
    }

    @Override
    public String text() {
      String changes =
          " and "
              + Words.count(linkChanges, "link change")
              + (order == Order.BY_THE_CLOCK ? "" : ", in order but at any time");
      return (cases == 1 ? "" : Words.count(cases, "case") + ", ")
          + Words.count(discoveries, "discovery")
          + (linkChanges == 0 ? "" : changes)
          + ", "
          + order.words
          + loss.words;
    }
  }

  /** What one adversary can do. It has a limit on edits only in a search by TLC. */
  record Powers(
      Adversary adversary,
      Network network,
      List<PacketKind> packets,
      boolean strict,
      OptionalInt edits)
      implements Bound {
    public Powers(Scenario scenario, Adversary adversary, boolean strict, OptionalInt edits) {
      this(adversary, scenario.network(), scenario.vocabulary().packets(), strict, edits);
    }

    @Override
    public String text() {
      List<String> limits =
          packets.stream().map(kind -> Words.count(adversary.limit(kind), kind.noun())).toList();
      return "%s %s, and sends up to %s%s"
          .formatted(
              name(),
              nature(),
              Words.list(limits, "and"),
              edits.isEmpty() ? "" : " with " + Words.count(edits.getAsInt(), "edit") + " in all");
    }

    /** Each adversary of a scenario with its powers, and without its limits. */
    public static List<String> natures(Scenario scenario) {
      return scenario.adversaries().stream()
          .map(m -> new Powers(scenario, m, m.strict(), OptionalInt.empty()))
          .map(powers -> powers.name() + " " + powers.nature())
          .toList();
    }

    private String name() {
      return adversary.node().map(network::format).orElse("an adversary at any node");
    }

    private String nature() {
      List<String> powers = new ArrayList<>();
      for (Adversary.Power power :
          adversary.powers().stream().filter(one -> one != Adversary.Power.LAG).toList()) {
        boolean spoofs = power == Adversary.Power.SPOOF;
        powers.add(Words.of(power) + (spoofs ? " (outside the papers' model)" : ""));
      }
      String nature = strict ? "is strictly independent" : "is independent";
      if (!powers.isEmpty()) {
        nature = (strict ? nature + ", can " : "can ") + Words.list(powers, "and");
      }
      List<String> names = adversary.identities().stream().map(network::format).toList();
      return names.isEmpty() ? nature : nature + ", also goes by " + Words.list(names, "and");
    }
  }

  /**
   * What a proof covers.
   *
   * @param twoWay whether it needs two-way links, with one metric for both ways
   * @param positive whether it needs metrics above 0
   * @param steady whether it needs links that stay up
   * @param pairs the ends of the routes that it is about, as words
   * @param items the most that any packet or fact lists
   * @param module the SHA-256 of the text of the protocol's module
   */
  record Proved(
      List<String> properties,
      boolean twoWay,
      boolean positive,
      boolean steady,
      List<String> pairs,
      int items,
      List<String> adversaries,
      String module)
      implements Bound {
    public Proved only(Predicate<String> kept) {
      return new Proved(
          properties.stream().filter(kept).toList(),
          twoWay,
          positive,
          steady,
          pairs,
          items,
          adversaries,
          module);
    }

    @Override
    public String text() {
      return "%s %s proved of routes %s on every network%s%s, with any %smetrics and any number of packets and discoveries, where %s%s"
          .formatted(
              Words.list(properties, "and"),
              properties.size() == 1 ? "is" : "are",
              Words.list(pairs, "and"),
              twoWay ? " of two-way links" : " of links",
              !properties.contains(Route.FRESHNESS)
                  ? ""
                  : steady ? " that stay up" : " that come and go",
              positive ? "positive " : "",
              adversaries.isEmpty() ? "there is no adversary" : String.join(", ", adversaries),
              items == 0
                  ? ""
                  : " and no list has more than " + Words.count(items, "item") + " (--max-hops)");
    }
  }

  record NoAdversary() implements Bound {
    @Override
    public String text() {
      return "no adversary";
    }
  }

  record EditsTogether(int most) implements Bound {
    @Override
    public String text() {
      return "together they make no more than " + Words.count(most, "edit");
    }
  }

  /** In a model that keeps time, when an adversary may send. */
  record SendingTimes(Duration stride) implements Bound {
    @Override
    public String text() {
      return "an adversary hears a correct node at once unless it is strict, and sends when something else is due or at steps of %s for as long as an undisturbed run takes"
          .formatted(Dimension.TIME.print(Dimension.seconds(stride)));
    }
  }

  /** The most items in a packet's list, and how often a correct node sends each kind of packet. */
  record ListsAndSends(int items, Map<PacketKind, Integer> sends, boolean inAll) implements Bound {
    @Override
    public String text() {
      List<String> counts =
          sends.entrySet().stream()
              .map(kind -> Words.count(kind.getValue(), kind.getKey().noun()))
              .toList();
      String lists =
          "a list in a packet or a fact has up to %s (--max-hops), "
              .formatted(Words.count(items, "item"));
      return "%sthere is one made-up name, and a correct node sends up to %s %s"
          .formatted(
              items == 0 ? "" : lists,
              Words.list(counts, "and"),
              inAll ? "in all" : "for each query");
    }
  }

  /** The properties that also hold in a second search with larger bounds. */
  record Widened(List<String> properties, int packets, int hops) implements Bound {
    @Override
    public String text() {
      return "%s also %s with %d packets of each kind that the scenario does not limit, %s and two made-up names"
          .formatted(
              Words.list(properties, "and"),
              properties.size() == 1 ? "holds" : "hold",
              packets,
              Words.count(hops, "hop"));
    }
  }

  record OneMadeUpQuery() implements Bound {
    @Override
    public String text() {
      return "adversaries make up at most one query, for which a correct node sends one packet of each kind";
    }
  }

  /** What one protocol's model takes as given, in its own words. */
  record OfModel(String text) implements Bound {}
}
