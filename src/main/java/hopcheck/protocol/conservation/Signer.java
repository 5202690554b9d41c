package hopcheck.protocol.conservation;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.Keyring;
import hopcheck.network.NodeId;
import java.util.List;

/** Makes and verifies one node's signatures. If that check is off, nothing is signed. */
public record Signer(Keyring keys, boolean signs) {
  public Advert.LinkAd link(
      NodeId author, NodeId peer, long number, Counters counters, Counters carried) {
    Advert.LinkAd blank = new Advert.LinkAd(number, counters, carried.plus(counters), Bytes.NONE);
    return signs
        ? new Advert.LinkAd(number, counters, blank.total(), keys.sign(blank.signed(author, peer)))
        : blank;
  }

  public Advert advert(NodeId author, long number, List<Advert.Entry> entries) {
    Advert blank = new Advert(author, number, entries, Bytes.NONE);
    return signs ? new Advert(author, number, entries, keys.sign(blank.signed())) : blank;
  }

  boolean isGenuine(Advert advert) {
    return keys.verifies(advert.author().text(), advert.signed(), advert.signature());
  }

  /**
   * Verifies the counters that the reader will use: the author's for the link to the reader, and
   * those that the author quotes for other links.
   */
  boolean quotesTruly(Advert advert, NodeId reader) {
    return advert.entries().stream().allMatch(entry -> isTrue(entry, advert.author(), reader));
  }

  private boolean isTrue(Advert.Entry entry, NodeId author, NodeId reader) {
    return entry.peer().equals(reader)
        ? isGenuine(entry.own(), author, reader)
        : (entry.quoted().equals(Advert.LinkAd.NONE)
                || isGenuine(entry.quoted(), entry.peer(), author))
            && entry.gathered().stream().allMatch(link -> isGenuine(link, entry.peer(), author));
  }

  private boolean isGenuine(Advert.LinkAd link, NodeId author, NodeId peer) {
    return keys.verifies(author.text(), link.signed(author, peer), link.signature());
  }
}
