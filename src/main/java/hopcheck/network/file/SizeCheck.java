package hopcheck.network.file;

import hopcheck.network.Shape;
import hopcheck.text.BadValue;
import hopcheck.text.Words;
import java.util.Arrays;

/** Counts a large file's nodes and links in little memory, to refuse it before it is built. */
public final class SizeCheck implements GraphSink {
  /** A text up to this length cannot exceed the limits on nodes and links, and needs no check. */
  public static final int SAFE_LENGTH = 2 * Shape.MOST_NODES;

  private long[] hashes = new long[1024];
  private int names;
  private int links;

  @Override
  public void node(Element node) {
    node(node.nodeId().text());
  }

  public void node(String id) {
    if (names == hashes.length) {
      finish();
      hashes = Arrays.copyOf(hashes, Math.max(hashes.length, 2 * names));
    }
    hashes[names++] = id.chars().asLongStream().reduce(1, (hash, c) -> hash * 0x100000001B3L + c);
  }

  @Override
  public void link(Element link) {
    link(link.ends().from().text(), link.ends().to().text());
  }

  public void link(String from, String to) {
    requireFewLinks(++links);
    node(from);
    node(to);
  }

  static void requireFewLinks(int count) {
    if (count > Shape.MOST_LINKS) {
      throw tooMany(Shape.MOST_LINKS, "link");
    }
  }

  /** Drops the repeated ids, and fails if too many nodes remain. */
  public void finish() {
    Arrays.sort(hashes, 0, names);
    int distinct = 0;
    for (int i = 0; i < names; i++) {
      if (distinct == 0 || hashes[i] != hashes[distinct - 1]) {
        hashes[distinct++] = hashes[i];
      }
    }
    names = distinct;
    if (names > Shape.MOST_NODES) {
      throw tooMany(Shape.MOST_NODES, "node");
    }
  }

  private static BadValue tooMany(int limit, String noun) {
    return new BadValue("this network has more than the limit of " + Words.count(limit, noun));
  }
}
