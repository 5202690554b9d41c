package hopcheck.protocol.conservation;

import hopcheck.crypto.Bytes;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import hopcheck.node.Wire;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Definition 16: a node's counters since its last advertisement, and its neighbours' own. */
public record Advert(NodeId author, long number, List<Entry> entries, Bytes signature) {
  public static final PacketKind KIND = new PacketKind("advert", "advertisement", "adverts", true);

  // These keep the signature on one kind of advertisement from passing for the other.
  private static final int LINK_TAG = 0;
  private static final int ADVERT_TAG = 1;

  /**
   * Definition 12: one node's counters for one link, in its advertisement with this number. It has
   * a signature of its own, so that the neighbour can quote it.
   */
  public record LinkAd(long number, Counters counters, Bytes signature) {
    byte[] signed(NodeId author, NodeId peer) {
      Wire wire = new Wire(author).int32(LINK_TAG);
      wire.name(peer);
      return write(wire).toArray();
    }

    private Wire write(Wire wire) {
      wire.int64(number);
      Arrays.stream(counters.toArray()).forEach(wire::int64);
      return wire;
    }
  }

  /**
   * All that an advertisement says about one neighbour.
   *
   * @param own the author's counters for the link
   * @param gathered the neighbour's counters for that link, quoted from the advertisements heard
   *     since the author's last
   * @param heard the number of the neighbour's latest advertisement that the author has
   */
  public record Entry(NodeId peer, LinkAd own, List<LinkAd> gathered, long heard) {
    /**
     * This link's term of operator NodeBalance (28): what came in to be forwarded, less what was
     * forwarded.
     */
    public long surplus() {
      return own.counters().iIn() - own.counters().oOut();
    }
  }

  /** One broadcast: the advertisements that a neighbour may lack, and last the new one. */
  public record Batch(List<Advert> adverts) {
    public Advert newest() {
      return adverts.get(adverts.size() - 1);
    }

    public int bytes() {
      return adverts.stream().mapToInt(a -> a.signed().length + a.signature().length()).sum();
    }
  }

  Optional<Entry> about(NodeId peer) {
    return entries.stream().filter(entry -> entry.peer().equals(peer)).findFirst();
  }

  /** The bytes that the advertisement's signature covers. */
  byte[] signed() {
    Wire wire = new Wire(author).int32(ADVERT_TAG).int64(number).int32(entries.size());
    for (Entry entry : entries) {
      wire.name(entry.peer());
      entry.own().write(wire).sized(entry.own().signature());
      wire.int64(entry.heard()).int32(entry.gathered().size());
      entry.gathered().forEach(link -> link.write(wire).sized(link.signature()));
    }
    return wire.toArray();
  }
}
