package hopcheck.game;

import hopcheck.network.Arc;
import hopcheck.network.Attribute;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.util.Optional;

/**
 * The parameters of a routing game. A link's or a node's own attributes override them.
 *
 * @param epsilon ε, offline: an interception after t hops costs (1 + ε) to the power of t
 * @param scan p, the share of packets that the attacker catches where she looks
 * @param penalty T, online: what an interception adds to a packet's time
 * @param using the attribute that is τ, a link's time, and its length for the baselines
 */
public record GameParameters(
    Kind kind, double epsilon, double scan, double penalty, Scanned attack, Attribute using) {
  /** The game whose policy is a maximum flow, and whose attacker scans a minimum cut. */
  public static final GameParameters MAXIMUM_FLOW =
      new GameParameters(Kind.OFFLINE, 0, 1, 0, Scanned.LINKS, Attribute.METRIC);

  private static final double LARGEST = 1e100;

  /** Whether the attacker picks one place in advance (section 3.3), or one at every node (3.2). */
  public enum Kind {
    OFFLINE,
    ONLINE
  }

  /** What the offline attacker chooses among. */
  public enum Scanned {
    LINKS,
    NODES,
    BOTH
  }

  /** Fills in the defaults, and refuses with a {@code BadValue} what would have no effect. */
  public static GameParameters of(
      Kind kind,
      double epsilon,
      Optional<Double> scan,
      Optional<Double> penalty,
      Scanned attack,
      Attribute using) {
    boolean online = kind == Kind.ONLINE;
    if (online && epsilon != 0) {
      throw new BadValue("epsilon is for the offline game", "the online game has a penalty");
    } else if (online && attack != Scanned.LINKS) {
      throw new BadValue(
          "the online attacker sits at every node and scans its links, so she has no other attack",
          "to weigh a node, give it a scan of its own");
    } else if (!online && penalty.isPresent()) {
      throw new BadValue("a penalty is for the online game", "the offline game has epsilon");
    }
    return new GameParameters(
        kind, epsilon, scan.orElse(online ? 0.1 : 1), penalty.orElse(100.0), attack, using);
  }

  /** A note for the user, if the attribute that stands for a link's time is better when higher. */
  public Optional<String> noteOnTime() {
    return using.noteOnRanking(
        false, "It is taken as a link's time, so use metric, delay or distance");
  }

  /** Parses a value for epsilon or for the penalty. */
  public static double amount(String text) {
    double amount = Dimension.NUMBER.parse(text).doubleValue();
    if (amount < 0 || amount > LARGEST) {
      throw new BadValue("expected a number from 0 to 1e100, found '" + text + "'");
    }
    return amount;
  }

  /** Returns a link's time, τ. It must be positive for Theorem 1 to hold. */
  public double time(Network network, Arc link) {
    double time = own(network, link, using).orElse(0.0);
    if (time < 1 / LARGEST || time > LARGEST) {
      throw new BadValue(
          "the link %s needs a %s from 1e-100 to 1e100"
              .formatted(network.format(link), Words.of(using)),
          "a link that takes no time would let packets circle for free");
    }
    return time;
  }

  /** Returns the expected time that scanning this link adds to a packet in the online game. */
  public double risk(Network network, Arc link) {
    return scanOf(network, link) * own(network, link, Attribute.PENALTY).orElse(penalty);
  }

  /**
   * Returns the share of a link's packets that a scan catches. In the online game, a link with no
   * scan of its own has that of the node that it leaves.
   */
  public double scanOf(Network network, Arc link) {
    return usable(
        own(network, link, Attribute.SCAN)
            .orElseGet(() -> kind == Kind.ONLINE ? scanAt(network, link.from()) : scan));
  }

  /** Returns the share of a node's packets that a scan catches. */
  public double scanAt(Network network, NodeId node) {
    return usable(network.scan(node).map(BigDecimal::doubleValue).orElse(scan));
  }

  private static double usable(double scan) {
    if (scan > 0 && scan < 1 / LARGEST) {
      throw new BadValue("a scan must be 0, or from 1e-100 to 1");
    }
    return scan;
  }

  private static Optional<Double> own(Network network, Arc link, Attribute attribute) {
    return network.attributes(link).orElseThrow().get(attribute).map(BigDecimal::doubleValue);
  }
}
