package hopcheck.benchmarks;

import hopcheck.harness.Cost;
import hopcheck.harness.RoutingDeployment;
import hopcheck.network.NodeId;
import hopcheck.node.Effect;
import hopcheck.node.Node;
import hopcheck.node.Packet;
import hopcheck.node.PacketKind;
import hopcheck.scenario.Scenario;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Records what each node of S -- A -- B -- C -- T receives over many discoveries from S to T. */
final class Line {
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Input(NodeId sender, PacketKind kind, byte[] bytes) {}

  static final int DISCOVERIES = 500;
  static final NodeId SOURCE = new NodeId("S");
  static final NodeId RELAY = new NodeId("B");
  static final NodeId DESTINATION = new NodeId("T");

  private final Scenario scenario;
  private final RoutingDeployment<Packet> deployment;
  private final Map<NodeId, List<Input>> inputs = new HashMap<>();

  /** The protocol is written as in a scenario. */
  @SuppressWarnings("unchecked") // A node is given only the packets that its own protocol has made.
  Line(String protocol, String signature) {
    String text = "network { S -- A -- B -- C -- T }; discover S -> T; protocol " + protocol;
    scenario = Scenarios.read(text);
    deployment = (RoutingDeployment<Packet>) scenario.deploy();
    if (!signature.equals("ed25519")) {
      deployment.keys().orElseThrow().signWith(secret -> new Signatures(signature));
    }
    Map<NodeId, Node<Packet>> nodes = new HashMap<>();
    scenario.network().nodes().forEach(id -> nodes.put(id, newNode(id)));
    for (int i = 0; i < DISCOVERIES; i++) {
      discover(nodes);
    }
  }

  Node<Packet> newNode(NodeId id) {
    return deployment.node(id);
  }

  List<Input> inputs(NodeId node, PacketKind kind) {
    return inputs.get(node).stream().filter(input -> input.kind().equals(kind)).toList();
  }

  /** How often a node has computed each primitive so far. */
  Map<Cost, Long> work(NodeId id) {
    Map<Cost, Long> work = new EnumMap<>(Cost.class);
    Cost.add(deployment.keys().orElseThrow().keyringOf(id.text()), work);
    return work;
  }

  private void discover(Map<NodeId, Node<Packet>> nodes) {
    Deque<Map.Entry<NodeId, Effect<Packet>>> effects = new ArrayDeque<>();
    nodes
        .get(SOURCE)
        .discover(DESTINATION)
        .forEach(effect -> effects.add(Map.entry(SOURCE, effect)));
    boolean accepted = false;
    while (!effects.isEmpty()) {
      NodeId sender = effects.element().getKey();
      Effect<Packet> effect = effects.remove().getValue();
      accepted |= effect instanceof Effect.Accept;
      if (effect instanceof Effect.Transmit<Packet> sent) {
        for (NodeId to : sent.to().map(List::of).orElse(scenario.network().neighbours(sender))) {
          inputs
              .computeIfAbsent(to, id -> new ArrayList<>())
              .add(new Input(sender, sent.packet().kind(), sent.packet().encode()));
          nodes
              .get(to)
              .receive(sender, sent.packet())
              .forEach(next -> effects.add(Map.entry(to, next)));
        }
      }
    }
    if (!accepted) {
      throw new IllegalStateException("the discovery found no route");
    }
  }
}
