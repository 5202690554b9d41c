package hopcheck.harness.conservation;

import hopcheck.crypto.Bytes;
import hopcheck.harness.Edit;
import hopcheck.harness.Field;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.protocol.conservation.Advert;
import hopcheck.protocol.conservation.Counters;
import hopcheck.protocol.conservation.Signer;
import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * An adversary against flow conservation. It changes an advertisement, and signs with its own key
 * alone.
 */
final class ConservationAdversary {
  static final String AUTHOR = "author";

  /** The edit that rewrites the counters quoted from a neighbour to agree with the adversary's. */
  static final String VOUCH = "confirm";

  /** The edit by which a cheater leaves links out of its advertisement. */
  static final String OMIT = "omit";

  /** The names of a link's six counters in a script, in the order of {@link Counters#toArray}. */
  static final List<String> COUNTERS = List.of("s-out", "o-out", "i-out", "d-in", "i-in", "o-in");

  static final List<Field> FIELDS =
      Stream.concat(
              Stream.of(
                  new Field(AUTHOR, Field.Form.NODE),
                  new Field(ConservationSystem.TO, Field.Form.NODE_SHORTHAND),
                  new Field(VOUCH, Field.Form.NODE_SHORTHAND),
                  new Field(OMIT, Field.Form.NODE_SHORTHAND),
                  new Field(ConservationSystem.PATH, Field.Form.NODE_SHORTHAND)),
              COUNTERS.stream().map(name -> new Field(name, Field.Form.ENTRY)))
          .toList();

  private static final long LARGEST = 1_000_000_000_000L;

  /** By how much the counters that the adversary has advertised differ from the true ones. */
  private static final class Lies {
    /** The number of the cheater's latest advertisement. */
    long number;

    final Map<NodeId, Counters> inLatest = new TreeMap<>();
    final Map<NodeId, Counters> earlier = new TreeMap<>();

    void advanceTo(long next) {
      if (next > number) {
        number = next;
        inLatest.forEach((peer, lie) -> earlier.merge(peer, lie, Counters::plus));
        inLatest.clear();
      }
    }
  }

  private final NodeId self;
  private final Signer signer;
  private final Network network;

  /** The lies told so far to each set of neighbours aimed at, so that later totals match them. */
  private final Map<List<NodeId>, Lies> stories = new HashMap<>();

  ConservationAdversary(NodeId self, Signer signer, Network network) {
    this.self = self;
    this.signer = signer;
    this.network = network;
  }

  /**
   * Applies edits. A counter's edit lists pairs of a neighbour and an amount. In the adversary's
   * own advertisement, the totals that are carried forward include its earlier lies.
   */
  Advert edit(Advert advert, List<Edit> edits, List<NodeId> aim) {
    NodeId author =
        Edit.find(edits, AUTHOR).map(edit -> network.find(edit.value())).orElse(advert.author());
    Lies lies = stories.computeIfAbsent(aim, audience -> new Lies());
    if (!advert.author().equals(self) || !author.equals(self) || advert.number() < lies.number) {
      lies = new Lies();
    }
    lies.advanceTo(advert.number());
    if (edits.isEmpty() && lies.earlier.isEmpty()) {
      return advert;
    }
    Map<NodeId, long[]> claimed = new TreeMap<>();
    advert.entries().forEach(entry -> claimed.put(entry.peer(), entry.own().counters().toArray()));
    lies.earlier.keySet().forEach(peer -> claimed.putIfAbsent(peer, Counters.ZERO.toArray()));
    for (Edit edit : edits) {
      int counter = COUNTERS.indexOf(edit.field());
      if (counter >= 0) {
        amounts(edit, network)
            .forEach(
                (peer, amount) ->
                    claimed.computeIfAbsent(peer, id -> Counters.ZERO.toArray())[counter] = amount);
      }
    }
    List<Advert.Entry> entries = new ArrayList<>();
    for (Map.Entry<NodeId, long[]> claim : claimed.entrySet()) {
      NodeId peer = claim.getKey();
      Advert.Entry truth =
          advert.about(peer).orElse(new Advert.Entry(peer, Advert.LinkAd.NONE, Advert.LinkAd.NONE));
      Counters counters = Counters.of(claim.getValue());
      Counters carried = truth.own().carried().plus(lies.earlier.getOrDefault(peer, Counters.ZERO));
      lies.inLatest.put(peer, counters.minus(truth.own().counters()));
      if (!names(edits, OMIT, peer)) {
        entries.add(
            new Advert.Entry(
                peer,
                signer.link(author, peer, advert.number(), counters, carried),
                names(edits, VOUCH, peer)
                    ? signer.link(
                        peer, author, advert.number(), counters.mirror(), carried.mirror())
                    : truth.quoted(),
                names(edits, VOUCH, peer) && !truth.gathered().isEmpty()
                    ? List.of(
                        signer.link(
                            peer, author, advert.number(), counters.mirror(), carried.mirror()))
                    : truth.gathered()));
      }
    }
    lies.inLatest.values().removeIf(Counters.ZERO::equals);
    return signer.advert(author, advert.number(), entries);
  }

  /** The entry that would follow this one if the link stayed idle, and its far end silent. */
  static Advert.Entry carriedForward(Advert.Entry entry) {
    Advert.LinkAd own = new Advert.LinkAd(0, Counters.ZERO, entry.own().total(), Bytes.NONE);
    return new Advert.Entry(entry.peer(), own, Advert.LinkAd.NONE);
  }

  private boolean names(List<Edit> edits, String field, NodeId peer) {
    return Edit.find(edits, field).filter(edit -> edit.nodes().contains(peer)).isPresent();
  }

  static Map<NodeId, Long> amounts(Edit edit, Network network) {
    List<String> values = edit.values();
    if (values.isEmpty() || values.size() % 2 != 0) {
      throw new BadValue(
          "'" + edit.field() + "' takes a neighbour and an amount",
          "as in: " + edit.field() + " B, 5000");
    }
    Map<NodeId, Long> amounts = new TreeMap<>();
    for (int i = 0; i < values.size(); i += 2) {
      String name = values.get(i);
      amounts.put(
          name.equals(network.stranger().text()) ? network.stranger() : network.find(name),
          Dimension.whole(Dimension.SIZE.parseFigure(values.get(i + 1)).toString(), 0, LARGEST));
    }
    return amounts;
  }
}
