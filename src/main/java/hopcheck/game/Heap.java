package hopcheck.game;

import java.util.Arrays;

/**
 * A priority queue of ints, the lowest key first. Where links are alike, a search adds its keys in
 * rising order. Such keys go into a FIFO queue, the "line", and the others into a binary heap.
 */
final class Heap {
  private double[] keys = new double[16];
  private int[] items = new int[16];
  private int size;

  private double[] lineKeys = new double[16];
  private int[] lineItems = new int[16];
  private int front;
  private int back;

  boolean isEmpty() {
    return size == 0 && front == back;
  }

  /** Infinite if the queue is empty. */
  double lowestKey() {
    return lineIsNext() ? lineKeys[front] : size == 0 ? Double.POSITIVE_INFINITY : keys[0];
  }

  void add(int item, double key) {
    if (front < back && key < lineKeys[back - 1]) {
      addToHeap(item, key);
      return;
    }
    if (back == lineKeys.length) {
      int room = Math.max(lineKeys.length, 2 * (back - front));
      lineKeys = Arrays.copyOfRange(lineKeys, front, front + room);
      lineItems = Arrays.copyOfRange(lineItems, front, front + room);
      back -= front;
      front = 0;
    }
    lineKeys[back] = key;
    lineItems[back++] = item;
  }

  int remove() {
    return lineIsNext() ? lineItems[front++] : removeFromHeap();
  }

  private boolean lineIsNext() {
    return front < back && (size == 0 || lineKeys[front] <= keys[0]);
  }

  private void addToHeap(int item, double key) {
    if (size == keys.length) {
      keys = Arrays.copyOf(keys, 2 * size);
      items = Arrays.copyOf(items, 2 * size);
    }
    int hole = size++;
    for (; hole > 0 && keys[(hole - 1) / 2] > key; hole = (hole - 1) / 2) {
      put(hole, items[(hole - 1) / 2], keys[(hole - 1) / 2]);
    }
    put(hole, item, key);
  }

  private int removeFromHeap() {
    int lowest = items[0];
    double key = keys[--size];
    int hole = 0;
    for (int child = 1; child < size; child = 2 * hole + 1) {
      child += child + 1 < size && keys[child + 1] < keys[child] ? 1 : 0;
      if (keys[child] >= key) {
        break;
      }
      put(hole, items[child], keys[child]);
      hole = child;
    }
    put(hole, items[size], key);
    return lowest;
  }

  private void put(int index, int item, double key) {
    items[index] = item;
    keys[index] = key;
  }
}
