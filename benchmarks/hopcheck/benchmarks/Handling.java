package hopcheck.benchmarks;

import hopcheck.network.NodeId;
import hopcheck.protocol.Effect;
import hopcheck.protocol.Node;
import hopcheck.protocol.PacketKind;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * One node's whole handling of one packet. A node takes a packet up only once, so each invocation
 * gives a new node a batch of them.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(Line.DISCOVERIES)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public class Handling {
  @Param({"srp-qos"})
  public String protocol;

  @Param({"relay-request", "answer-request", "relay-reply"})
  public String task;

  private Line line;
  private NodeId id;
  private List<Line.Input> earlier;
  private List<Line.Input> batch;
  private Node node;

  @Setup
  public void record() {
    line = new Line(protocol);
    id = task.equals("answer-request") ? Line.DESTINATION : Line.RELAY;
    List<Line.Input> requests = line.inputs(id, PacketKind.REQUEST);
    NodeId precursor = requests.get(0).sender();
    boolean reply = task.equals("relay-reply");
    earlier = reply ? requests : List.of();
    batch =
        reply
            ? line.inputs(id, PacketKind.REPLY)
            : requests.stream().filter(input -> input.sender().equals(precursor)).toList();
    prime();
    if (handle() != Line.DISCOVERIES) {
      throw new IllegalStateException("the node does not pass on one packet for each discovery");
    }
  }

  @Setup(Level.Invocation)
  public void prime() {
    node = line.newNode(id);
    earlier.forEach(input -> node.receive(input.sender(), input.packet()));
  }

  @Benchmark
  public int handle() {
    int sent = 0;
    for (Line.Input input : batch) {
      for (Effect effect : node.receive(input.sender(), input.packet())) {
        sent += effect instanceof Effect.Transmit ? 1 : 0;
      }
    }
    return sent;
  }
}
