package hopcheck.cli;

import hopcheck.Child;
import hopcheck.Thorough;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HeapWatchTest {
  /** Fills the heap, frees some of it, and then makes garbage for six seconds. */
  static final class Work {
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Cell(long[] bytes, Cell next) {}

    static volatile Object garbage;
    static Cell live;

    public static void main(String[] arguments) throws InterruptedException {
      int freed = Integer.parseInt(arguments[0]);
      if (Boolean.parseBoolean(arguments[1])) {
        HeapWatch.start();
      }
      Thread.sleep(1500);
      long end = System.nanoTime() + 6_000_000_000L;
      try {
        while (true) {
          live = new Cell(new long[11], live);
        }
      } catch (OutOfMemoryError full) {
        for (int i = 0; i < freed; i++) {
          live = live.next();
        }
      }
      try {
        while (System.nanoTime() < end) {
          garbage = new byte[4096];
        }
      } catch (OutOfMemoryError e) {
        live = null;
        System.exit(3);
      }
    }
  }

  /** A cell takes 128 bytes, so 4,000 are half a megabyte of the 32. */
  @ParameterizedTest
  @Thorough
  @CsvSource({"4000, true, 3", "4000, false, 0", "150000, true, 0"})
  void onlyWorkWithNoRoomIsEnded(int freed, boolean watched, int code, @TempDir Path folder)
      throws Exception {
    List<String> flags = List.of("-Xmx32m", "-XX:+UseSerialGC");
    try (Child child =
        new Child(folder, Child.java(flags, folder, Work.class.getName(), freed, watched))) {
      child.exits(code);
    }
  }
}
