package hopcheck.sim.traffic;

import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.LongConsumer;

/** A growing set of sequence numbers. A range is from its start to just before its end. */
final class Ranges {
  /** The smallest number that is not in the set. */
  private long floor;

  private final TreeMap<Long, Long> above = new TreeMap<>();

  long floor() {
    return floor;
  }

  /** Adds a range, and tells the listener of each number that is new. */
  void add(long from, long to, LongConsumer added) {
    for (long number = nextMissing(from); number < to; number = nextMissing(number + 1)) {
      Long end = above.isEmpty() ? null : above.remove(number + 1);
      long joined = end == null ? number + 1 : end;
      if (number == floor) {
        floor = joined;
      } else {
        Map.Entry<Long, Long> before = above.floorEntry(number);
        above.put(before != null && before.getValue() == number ? before.getKey() : number, joined);
      }
      added.accept(number);
    }
  }

  long nextMissing(long from) {
    if (from <= floor) {
      return floor;
    }
    Map.Entry<Long, Long> range = above.isEmpty() ? null : above.floorEntry(from);
    return range == null ? from : Math.max(from, range.getValue());
  }

  /** The start of the range that has this member. */
  long start(long member) {
    return member < floor ? 0 : Objects.requireNonNull(above.floorKey(member));
  }

  long missingBelow(long end) {
    long missing = Math.max(0, end - floor);
    if (!above.isEmpty()) {
      for (Map.Entry<Long, Long> range : above.headMap(end).entrySet()) {
        missing -= Math.min(end, range.getValue()) - range.getKey();
      }
    }
    return missing;
  }

  /** The nth highest member above the floor, or the floor if there are fewer than n. */
  long highest(int nth) {
    long left = nth;
    for (Map.Entry<Long, Long> range = above.lastEntry();
        range != null;
        range = above.lowerEntry(range.getKey())) {
      if (range.getValue() - range.getKey() >= left) {
        return range.getValue() - left;
      }
      left -= range.getValue() - range.getKey();
    }
    return floor;
  }
}
