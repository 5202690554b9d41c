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
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An adversary against flow conservation. It changes an advertisement, and signs with its own key
 * alone.
 */
record ConservationAdversary(NodeId self, Signer signer, Network network) {
  static final String AUTHOR = "author";

  /**
   * The edit by which it rewrites the counters that it quotes of a neighbour, to agree with its
   * own.
   */
  static final String VOUCH = "confirm";

  /** The six counters as a script names them, in their order. */
  static final List<String> COUNTERS = List.of("s-out", "o-out", "i-out", "d-in", "i-in", "o-in");

  static final List<Field> FIELDS =
      Stream.concat(
              Stream.of(
                  new Field(AUTHOR, Field.Type.NODE),
                  new Field(VOUCH, Field.Type.NODE_SHORTHAND),
                  new Field(ConservationSystem.PATH, Field.Type.NODE_SHORTHAND)),
              COUNTERS.stream().map(name -> new Field(name, Field.Type.ENTRY)))
          .toList();

  private static final long LARGEST = 1_000_000_000_000L;

  /** A counter's edit lists neighbours and amounts in turn. */
  Advert edit(Advert advert, List<Edit> edits) {

    NodeId author = advert.author();
    SortedMap<NodeId, Advert.Entry> entries = new TreeMap<>();
    advert.entries().forEach(entry -> entries.put(entry.peer(), entry));
    Set<NodeId> vouched = new HashSet<>();
    for (Edit edit : edits) {
      if (edit.field().equals(AUTHOR)) {
        author = network.find(edit.value());
      } else if (edit.field().equals(VOUCH)) {
        vouched.add(network.find(edit.value()));
      } else {
        amounts(edit, network)
            .forEach(
                (peer, amount) ->
                    entries.compute(peer, (id, old) -> changed(id, old, edit.field(), amount)));
      }
    }
    List<Advert.Entry> signed = new ArrayList<>();
    for (Advert.Entry entry : entries.values()) {
      Counters counters = entry.own().counters();
      signed.add(
          new Advert.Entry(
              entry.peer(),
              signer.link(author, entry.peer(), advert.number(), counters),
              vouched.contains(entry.peer())
                  ? List.of(signer.link(entry.peer(), author, advert.number(), counters.mirror()))
                  : entry.gathered(),
              entry.heard()));
    }
    return signer.advert(author, advert.number(), signed);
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

  private static Advert.Entry changed(
      NodeId peer, Advert.@Nullable Entry old, String counter, long amount) {
    long[] six = (old == null ? Counters.ZERO : old.own().counters()).toArray();
    six[COUNTERS.indexOf(counter)] = amount;
    Advert.LinkAd own = new Advert.LinkAd(0, Counters.of(six), Bytes.NONE);
    return new Advert.Entry(
        peer, own, old == null ? List.of() : old.gathered(), old == null ? 0 : old.heard());
  }
}
