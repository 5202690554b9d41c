package hopcheck.protocol.srpqos;

import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.protocol.Edit;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;

/** Operator Edits, drawn at random, with the lies that either kind of search tries. */
record RandomEdits(Options options, Metrics metrics, Network network, boolean ordered) {
  /**
   * What an adversary adds to a metric: a lie that the epsilon test lets through, and one large
   * enough to break the lemma's bound on any route of this network.
   */
  List<Long> lies(int edits) {
    long nodes = network.nodes().size();
    double epsilon = (double) options.epsilon();
    double error = (double) options.error();
    // In doubles, so that an absurd size saturates and is refused later.
    long far =
        (long)
            (options.aggregate().isSum()
                ? nodes * (nodes * epsilon + 2 * error)
                : nodes * epsilon + 2 * error + (double) (metrics.highest() - metrics.lowest()));
    long near = options.epsilon() / 2;
    // A single lie in a sum does the same harm either way, so it need not make a metric negative.
    // That is not so where nodes wait, as only a lie downwards wins the race.
    boolean downwards =
        ordered || options.aggregate() != Aggregate.ADD || edits > 1 || far <= metrics.lowest();
    return downwards ? List.of(-far, -near, near, far) : List.of(-near, near, far);
  }

  /**
   * @param known what the adversary has heard or sent
   */
  List<Edit> of(Message message, List<Claim> known, RandomGenerator random) {
    Claim claim = message.claim();
    List<NodeId> nodes = new ArrayList<>(claim.nodes());
    List<Long> levels = new ArrayList<>(claim.metrics());
    int place = random.nextInt(nodes.size() + 1);
    int entry = levels.isEmpty() ? -1 : levels.size() - 1 - nearZero(levels.size(), random);
    // To pass a reply off as the answer to another request is how one adversary gets it past the
    // next.
    switch (!message.isRequest() && random.nextBoolean() ? 0 : random.nextInt(14)) {
      case 0 -> {
        if (!known.isEmpty()) {
          graft(known.get(random.nextInt(known.size())), nodes, levels, place);
        }
      }
      case 1 -> {
        return List.of(claim.query().randomEdit(random));
      }
      case 2 -> levels.add(entry + 1, metrics.lowest());
      case 3 -> levels.subList(Math.max(entry, 0), entry + 1).clear();
      case 4, 5 ->
          splice(
              message,
              nodes,
              levels,
              place,
              place,
              someNodes(claim, place, random),
              random.nextBoolean());
      case 6 ->
          splice(
              message,
              nodes,
              levels,
              place,
              place + 1,
              someNodes(claim, place, random),
              random.nextBoolean());
      case 7 ->
          splice(
              message,
              nodes,
              levels,
              place,
              place + 1 + nearZero(4, random),
              List.of(),
              random.nextBoolean());
      default -> {
        if (entry >= 0) {
          levels.set(entry, levels.get(entry) + someLie(random));
        }
      }
    }
    return List.of(
        new Edit("nodes", nodes.stream().map(NodeId::text).toList()),
        new Edit("metrics", levels.stream().map(options.aggregate()::print).toList()));
  }

  /** Puts another packet's lists in place of the start of these, up to the same node if it can. */
  private static void graft(Claim other, List<NodeId> nodes, List<Long> levels, int otherwise) {
    int shared = nodes.indexOf(other.lastNode());
    int cut = shared < 0 ? otherwise : shared + 1;
    nodes.subList(0, cut).clear();
    nodes.addAll(0, other.nodes());
    levels.subList(0, Math.min(cut, levels.size())).clear();
    levels.addAll(0, other.prefix(other.nodes().size()).metrics());
  }

  /** Operator Splices. */
  private void splice(
      Message message,
      List<NodeId> nodes,
      List<Long> levels,
      int from,
      int to,
      List<NodeId> names,
      boolean keepAggregate) {
    int end = Math.min(to, nodes.size());
    nodes.subList(from, end).clear();
    nodes.addAll(from, names);
    Claim changed = new Claim(message.claim().query(), nodes, levels);
    List<NodeId> path = message.isRequest() ? changed.upstream() : changed.route();
    List<Long> remade =
        levels.subList(Math.min(from, levels.size()), Math.min(end + 1, levels.size()));
    long old = options.aggregate().of(remade).longValue();
    remade.clear();
    for (int link = from; link <= from + names.size() && link + 1 < path.size(); link++) {
      long spread = link == from || !options.aggregate().isSum() ? old : 0;
      remade.add(
          keepAggregate && Math.abs(old) <= options.aggregate().largestLie()
              ? spread
              : metrics.of(path.get(link), path.get(link + 1)).receiver());
    }
  }

  /** Any name, or a short walk from the node before, which makes the likeliest false path. */
  private List<NodeId> someNodes(Claim claim, int place, RandomGenerator random) {
    List<NodeId> walk = new ArrayList<>();
    NodeId at = claim.upstream().get(place);
    for (int steps = random.nextInt(4); steps > 0 && !network.neighbours(at).isEmpty(); steps--) {
      at = network.neighbours(at).get(random.nextInt(network.neighbours(at).size()));
      walk.add(at);
    }
    List<NodeId> names = List.copyOf(network.nodes());
    return !walk.isEmpty()
        ? walk
        : List.of(
            random.nextBoolean() ? network.stranger() : names.get(random.nextInt(names.size())));
  }

  /** Exactly epsilon is among them, as that is where an implementation and the model could part. */
  private long someLie(RandomGenerator random) {
    List<Long> lies = new ArrayList<>(lies(1));
    lies.add(random.nextBoolean() ? options.epsilon() : -options.epsilon());
    long most = options.aggregate().largestLie();
    return Math.max(-most, Math.min(most, lies.get(random.nextInt(lies.size()))));
  }

  private static int nearZero(int bound, RandomGenerator random) {
    return random.nextBoolean() ? 0 : random.nextInt(bound);
  }
}
