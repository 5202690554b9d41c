package hopcheck.protocol.conservation;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.Keyring;
import hopcheck.network.NodeId;
import java.util.List;

/** One node's signatures. With that check off, nothing is signed and all is believed. */
record Signer(Keyring keys, boolean signs) {
  Advert.Link link(NodeId author, NodeId peer, long number, Counters counters) {
    Advert.Link blank = new Advert.Link(number, counters, Bytes.NONE);
    return signs ? new Advert.Link(number, counters, keys.sign(blank.signed(author, peer))) : blank;
  }

  Advert advert(NodeId author, long number, List<Advert.Entry> entries) {
    Advert blank = new Advert(author, number, entries, Bytes.NONE);
    return signs ? new Advert(author, number, entries, keys.sign(blank.signed())) : blank;
  }

  boolean isGenuine(Advert advert) {
    return !signs || keys.verifies(advert.author().text(), advert.signed(), advert.signature());
  }

  /** Of the links that the reader will use: the one that it is to pass on, and those of others. */
  boolean quotesTruly(Advert advert, NodeId reader) {
    return !signs
        || advert.entries().stream()
            .allMatch(
                entry ->
                    entry.peer().equals(reader)
                        ? isGenuine(entry.own(), advert.author(), reader)
                        : entry.gathered().stream()
                            .allMatch(link -> isGenuine(link, entry.peer(), advert.author())));
  }

  private boolean isGenuine(Advert.Link link, NodeId author, NodeId peer) {
    return keys.verifies(author.text(), link.signed(author, peer), link.signature());
  }
}
