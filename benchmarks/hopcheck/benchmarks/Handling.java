package hopcheck.benchmarks;

import hopcheck.crypto.Bytes;
import hopcheck.harness.Cost;
import hopcheck.network.NodeId;
import hopcheck.node.Effect;
import hopcheck.node.Node;
import hopcheck.node.Packet;
import hopcheck.node.PacketKind;
import hopcheck.protocol.baseline.Scheme;
import hopcheck.protocol.srpqos.Message;
import java.security.GeneralSecurityException;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/**
 * One node's whole handling of one packet, from its bytes on, beside the bare primitives that it
 * computes for it. A node takes a packet up only once, so each invocation gives a new node a batch
 * of them.
 */
@OperationsPerInvocation(Line.DISCOVERIES)
@Fork(
    value = 1,
    jvmArgs = {"-Xms64m", "-XX:+AlwaysPreTouch", "-XX:+UseSerialGC"})
public class Handling extends Timed {
  /** With one commitment for the whole batch, signatures hide least of the node's own work. */
  private static final String ONE_COMMITMENT = "chain-length 500; commit-every 500";

  private static final byte[] MESSAGE = new byte[96];

  private static final Map<String, String> VARIATIONS =
      Map.of(
          "dv-srp-one-commitment", "dv-srp { " + ONE_COMMITMENT + " }",
          "dv-srp-hardened", "dv-srp { variant hardened }",
          "dv-srp-signature", "dv-srp { origin signature }");

  @Param({
    "srp-qos",
    "dv-srp",
    "dv-srp-hardened",
    "dv-srp-one-commitment",
    "dv-srp-signature",
    "aodv",
    "s-aodv",
    "aran"
  })
  public String protocol;

  @Param({"relay-request", "answer-request", "relay-reply"})
  public String task;

  /** Or ecdsa-p256, or rsa-2048. */
  @Param("ed25519")
  public String signature;

  /** A node that has seen all that comes before the batch. */
  @State(Scope.Thread)
  public static class Primed {
    private Node<Packet> node;

    @Setup(Level.Invocation)
    public void prime(Handling handling) {
      node = handling.line.newNode(handling.id);
      handling.earlier.forEach(
          input ->
              node.receive(input.sender(), handling.decoder.apply(input.bytes(), input.sender())));
    }
  }

  private final Map<Cost, Long> computed = new EnumMap<>(Cost.class);
  private Line line;
  private NodeId id;
  private List<Line.Input> earlier;
  private List<Line.Input> batch;
  private Bare bare;
  private Signatures other;
  private Bytes signed;
  private BiFunction<byte[], NodeId, Packet> decoder;

  @Setup
  public void record() throws GeneralSecurityException {
    bare = new Bare();
    if (!signature.equals("ed25519")) {
      other = new Signatures(signature);
      signed = other.sign(MESSAGE);
    }
    line = new Line(VARIATIONS.getOrDefault(protocol, protocol), signature);
    decoder = decoder();
    id = task.equals("answer-request") ? Line.DESTINATION : Line.RELAY;
    List<Line.Input> requests = line.inputs(id, PacketKind.REQUEST);
    NodeId precursor = requests.get(0).sender();
    boolean reply = task.equals("relay-reply");
    earlier = reply ? requests : List.of();
    batch =
        reply
            ? line.inputs(id, PacketKind.REPLY)
            : requests.stream().filter(input -> input.sender().equals(precursor)).toList();
    Primed primed = new Primed();
    primed.prime(this);
    Map<Cost, Long> before = line.work(id);
    if (node(primed) != Line.DISCOVERIES) {
      throw new IllegalStateException("the node does not pass on one packet for each discovery");
    }
    line.work(id).forEach((cost, total) -> computed.put(cost, total - before.get(cost)));
  }

  private BiFunction<byte[], NodeId, Packet> decoder() {
    if (protocol.startsWith("srp-qos")) {
      return (bytes, sender) -> Message.decode(bytes).orElseThrow();
    } else if (protocol.startsWith("dv-srp")) {
      boolean chained = !protocol.endsWith("signature");
      return (bytes, sender) ->
          hopcheck.protocol.dvsrp.Message.decode(bytes, sender, chained).orElseThrow();
    }
    Scheme scheme = Scheme.valueOf(protocol.toUpperCase(Locale.ROOT).replace('-', '_'));
    return (bytes, sender) ->
        hopcheck.protocol.baseline.Message.decode(
                bytes, sender, scheme, other == null ? 64 : signed.length())
            .orElseThrow();
  }

  @Benchmark
  public int node(Primed primed) {
    int sent = 0;
    for (Line.Input input : batch) {
      Packet packet = decoder.apply(input.bytes(), input.sender());
      for (Effect<Packet> effect : primed.node.receive(input.sender(), packet)) {
        sent += effect instanceof Effect.Transmit ? 1 : 0;
      }
    }
    return sent;
  }

  @Benchmark
  public void primitives(Blackhole results) throws GeneralSecurityException {
    for (long i = computed.get(Cost.HASHES); i > 0; i--) {
      results.consume(bare.hash());
    }
    for (long i = computed.get(Cost.MACS); i > 0; i--) {
      results.consume(bare.mac());
    }
    for (long i = computed.get(Cost.ENCRYPTIONS); i > 0; i--) {
      results.consume(bare.encrypt());
    }
    for (long i = computed.get(Cost.SIGNATURES); i > 0; i--) {
      results.consume(other == null ? bare.sign() : other.sign(MESSAGE));
    }
    for (long i = computed.get(Cost.VERIFICATIONS); i > 0; i--) {
      results.consume(other == null ? bare.verify() : other.verifies(MESSAGE, signed));
    }
  }
}
