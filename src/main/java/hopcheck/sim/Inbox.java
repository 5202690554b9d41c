package hopcheck.sim;

import hopcheck.engine.EventQueue;
import hopcheck.harness.Service;
import hopcheck.network.NodeId;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The frames that wait for a busy node. Frames from one neighbour stay in order. */
final class Inbox {
  private record Job(long arrival, boolean takesTime, Runnable handle) {}

  private final EventQueue events;
  private final Service service;

  /** A queue for each neighbour. A neighbour that has been served goes to the back of the order. */
  private final Map<NodeId, Deque<Job>> queues = new LinkedHashMap<>();

  private long arrivals;
  private boolean busy;

  Inbox(EventQueue events, Service service) {
    this.events = events;
    this.service = service;
  }

  void add(NodeId neighbour, boolean takesTime, Runnable handle) {
    if (!takesTime && !queues.containsKey(neighbour)) {
      handle.run();
      return;
    }
    queues
        .computeIfAbsent(neighbour, n -> new ArrayDeque<>())
        .add(new Job(arrivals++, takesTime, handle));
    if (!busy) {
      serveNext();
    }
  }

  private void serveNext() {
    Stream<Map.Entry<NodeId, Deque<Job>>> waiting = queues.entrySet().stream();
    Optional<Map.Entry<NodeId, Deque<Job>>> next =
        service.order() == Service.Order.ROUND_ROBIN
            ? waiting.findFirst()
            : waiting.min(Comparator.comparingLong(queue -> queue.getValue().element().arrival()));
    busy = next.isPresent();
    next.ifPresent(
        queue ->
            events.after(service.time().toNanos(), () -> finish(queue.getKey(), queue.getValue())));
  }

  private void finish(NodeId neighbour, Deque<Job> queue) {
    do {
      queue.remove().handle().run();
    } while (!queue.isEmpty() && !queue.element().takesTime());
    queues.remove(neighbour);
    if (!queue.isEmpty()) {
      queues.put(neighbour, queue);
    }
    serveNext();
  }
}
