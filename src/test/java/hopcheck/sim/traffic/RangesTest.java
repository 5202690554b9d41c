package hopcheck.sim.traffic;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class RangesTest {
  @Property(tries = 300, seed = "3")
  void rangesAgreeWithABitSet(@ForAll List<@IntRange(max = 60) Integer> starts) {
    Ranges ranges = new Ranges();
    BitSet plain = new BitSet();
    for (int start : starts) {
      int end = start + 1 + start % 3;
      List<Integer> fresh = new ArrayList<>();
      ranges.add(start, end, number -> fresh.add((int) number));
      assertThat(fresh)
          .isEqualTo(IntStream.range(start, end).filter(n -> !plain.get(n)).boxed().toList());
      plain.set(start, end);
      int floor = plain.nextClearBit(0);
      int[] above = plain.stream().filter(n -> n > floor).toArray();
      assertThat(ranges.floor()).isEqualTo(floor);
      assertThat(ranges.start(start)).isEqualTo(plain.previousClearBit(start) + 1);
      assertThat(ranges.highest(3)).isEqualTo(above.length < 3 ? floor : above[above.length - 3]);
      for (int at = 0; at < 66; at += 5) {
        assertThat(ranges.nextMissing(at)).isEqualTo(plain.nextClearBit(at));
        assertThat(ranges.missingBelow(at)).isEqualTo(at - plain.get(0, at).cardinality());
      }
    }
  }
}
