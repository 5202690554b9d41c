package hopcheck.cli;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Ends the long wait before an OutOfMemoryError. While the collector can still free a few bytes,
 * Java goes on collecting, for minutes. The watch then takes those bytes itself, so the work fails
 * now and the command reports it like any other lack of memory.
 */
final class HeapWatch implements Runnable {
  private static final long WINDOW_MILLIS = 1_000;
  private static final double HOPELESS_SHARE_OF_TIME = 0.85;
  private static final double HOPELESS_SHARE_OF_HEAP = 0.8;
  private static final int FEWEST_COLLECTIONS = 3;

  /** A chain, as a list would need room to grow. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Ballast(byte[] bytes, @Nullable Ballast next) {}

  private HeapWatch() {}

  static void start() {
    Thread watch = new Thread(new HeapWatch(), "heap watch");
    watch.setDaemon(true);
    watch.start();
  }

  @Override
  public void run() {
    try {
      // A short command ends before the management classes are loaded.
      Thread.sleep(WINDOW_MILLIS);
      while (true) {
        try {
          if (isHopeless()) {
            fillHeap();
          }
        } catch (OutOfMemoryError e) {
          // The work is about to fail without help.
          Thread.sleep(WINDOW_MILLIS);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Watches a few collections, and says whether they took nearly all the time and left no room. */
  private static boolean isHopeless() throws InterruptedException {
    long start = System.nanoTime();
    long millis = sum(GarbageCollectorMXBean::getCollectionTime);
    long collections = sum(GarbageCollectorMXBean::getCollectionCount);
    do {
      Thread.sleep(WINDOW_MILLIS);
    } while (isFull()
        && sum(GarbageCollectorMXBean::getCollectionCount) < collections + FEWEST_COLLECTIONS);
    double elapsedMillis = (System.nanoTime() - start) / 1e6;
    return isFull()
        && sum(GarbageCollectorMXBean::getCollectionTime) - millis
            > HOPELESS_SHARE_OF_TIME * elapsedMillis;
  }

  /** Holds all the free memory until the work has failed and let go of its own. */
  private static void fillHeap() throws InterruptedException {
    Ballast ballast = null;
    for (int size = 1 << 18; size >= 1 << 10 && isFull(); ) {
      try {
        ballast = new Ballast(new byte[size], ballast);
      } catch (OutOfMemoryError e) {
        size /= 16;
      }
    }
    try {
      Thread.sleep(WINDOW_MILLIS);
    } finally {
      Reference.reachabilityFence(ballast);
    }
  }

  private static boolean isFull() {
    Runtime runtime = Runtime.getRuntime();
    return runtime.totalMemory() - runtime.freeMemory()
        > HOPELESS_SHARE_OF_HEAP * (double) runtime.maxMemory();
  }

  private static long sum(ToLongFunction<GarbageCollectorMXBean> figure) {
    return ManagementFactory.getGarbageCollectorMXBeans().stream().mapToLong(figure).sum();
  }
}
