package hopcheck.protocol.conservation;

import hopcheck.crypto.Bytes;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import hopcheck.node.Wire;
import java.util.List;
import java.util.Optional;

/** Definition 16: a node's counters for each of its links, beside those of the link's other end. */
public record Advert(NodeId author, long number, List<Entry> entries, Bytes signature) {
  public static final PacketKind KIND = new PacketKind("advert", "advertisement", "adverts", true);

  // These keep the signature on one kind of advertisement from passing for the other.
  private static final int LINK_TAG = 0;
  private static final int ADVERT_TAG = 1;

  /**
   * Definition 12: one node's counters for one link, in its advertisement with this number. It has
   * a signature of its own, so that the neighbour can quote it.
   *
   * @param counters the traffic since the node's last advertisement
   * @param total all the traffic so far. The paper sends none of this, so an observer that arrives
   *     late or misses an advertisement must start afresh, and a cheater can hide drops each time
   *     that one does
   */
  public record LinkAd(long number, Counters counters, Counters total, Bytes signature) {
    /** Stands for a link that its end has said nothing about yet. */
    public static final LinkAd NONE = new LinkAd(0, Counters.ZERO, Counters.ZERO, Bytes.NONE);

    /** The total traffic up to the previous advertisement. */
    public Counters carried() {
      return total.minus(counters);
    }

    byte[] signed(NodeId author, NodeId peer) {
      Wire wire = new Wire(author).int32(LINK_TAG);
      wire.name(peer);
      return write(wire).toArray();
    }

    private Wire write(Wire wire) {
      wire.int64(number);
      for (Counters six : List.of(counters, carried())) {
        for (long counter : six.toArray()) {
          wire.int64(counter);
        }
      }
      return wire;
    }
  }

  /**
   * All that an advertisement says about one neighbour.
   *
   * @param own the author's counters for the link
   * @param quoted the latest of the neighbour's counters for that link. Its total stands for all
   *     those that Definition 14 gathers
   * @param gathered each of the neighbour's link advertisements since the author's last. Only the
   *     published variant sends these
   */
  public record Entry(NodeId peer, LinkAd own, LinkAd quoted, List<LinkAd> gathered) {
    public Entry(NodeId peer, LinkAd own, LinkAd quoted) {
      this(peer, own, quoted, List.of());
    }
  }

  public Optional<Entry> about(NodeId peer) {
    return entries.stream().filter(entry -> entry.peer().equals(peer)).findFirst();
  }

  /** Operator NodeBalance (28), summed over this advertisement and all before it. */
  public long surplus() {
    long surplus = 0;
    for (Entry entry : entries) {
      surplus += entry.own().total().surplus();
    }
    return surplus;
  }

  /** The node balance of this advertisement alone. */
  long lastSurplus() {
    return entries.stream().mapToLong(entry -> entry.own().counters().surplus()).sum();
  }

  /** The advertisement's size on the air, in bytes. */
  public int size() {
    return signed().length + signature.length();
  }

  /** The bytes that the advertisement's signature covers. */
  byte[] signed() {
    Wire wire = new Wire(author).int32(ADVERT_TAG).int64(number).int32(entries.size());
    for (Entry entry : entries) {
      wire.name(entry.peer());
      entry.own().write(wire).sized(entry.own().signature());
      entry.quoted().write(wire).sized(entry.quoted().signature());
      entry.gathered().forEach(link -> link.write(wire).sized(link.signature()));
    }
    return wire.toArray();
  }
}
