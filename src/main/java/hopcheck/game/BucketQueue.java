package hopcheck.game;

import java.util.Arrays;

/**
 * A priority queue of ints, as in Dial's algorithm. Keys are small and never below the last one
 * removed. Items with equal keys leave in the order added.
 */
final class BucketQueue {
  private final int[] first;
  private final int[] last;
  private final int[] next;
  private final int[] items;

  /** The number of entries so far. They are numbered from 1, so that 0 can end a list. */
  private int entries;

  private int key;
  private int highestKey;

  BucketQueue(int mostKey, int mostEntries) {
    first = new int[mostKey + 1];
    last = new int[mostKey + 1];
    next = new int[mostEntries + 1];
    items = new int[mostEntries + 1];
  }

  void clear() {
    Arrays.fill(first, 0, highestKey + 1, 0);
    entries = 0;
    key = 0;
    highestKey = 0;
  }

  void add(int item, int itemKey) {
    items[++entries] = item;
    next[entries] = 0;
    if (first[itemKey] == 0) {
      first[itemKey] = entries;
    } else {
      next[last[itemKey]] = entries;
    }
    last[itemKey] = entries;
    highestKey = Math.max(highestKey, itemKey);
  }

  /** Removes an item with the lowest key. Returns -1 if the queue is empty. */
  int remove() {
    for (; key <= highestKey; key++) {
      int entry = first[key];
      if (entry != 0) {
        first[key] = next[entry];
        return items[entry];
      }
    }
    return -1;
  }
}
