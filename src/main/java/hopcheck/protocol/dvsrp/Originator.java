package hopcheck.protocol.dvsrp;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.Keyring;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import hopcheck.node.Trails;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;

/** Makes the requests and replies that one node originates: operators Originated and Signs. */
final class Originator {
  /**
   * A packet's direction: its discovery's ends and, for a reply, the neighbour that is answered.
   * The relays in a new direction may not have seen the origin chain yet.
   */
  private record Way(NodeId source, NodeId target, NodeId from) {}

  private final NodeId self;
  private final Parameters parameters;
  private final Keyring keys;

  /** For each direction, the number of the origin chain that was last used in it. */
  private final Map<Way, Integer> lastEpoch = new HashMap<>();

  /** What is left of the current origin chain, the next element first. */
  private final Deque<Bytes> undisclosed = new ArrayDeque<>();

  private int serial;

  Originator(NodeId self, Parameters parameters, Keyring keys) {
    this.self = self;
    this.parameters = parameters;
    this.keys = keys;
  }

  /** How many packets this node has originated, which is the number of the latest. */
  int serial() {
    return serial;
  }

  /**
   * Makes a packet with a new hash chain for its count, and the next element of the origin chain.
   * It is signed if a commitment is due, or if this origin chain is new to the packet's {@link
   * Way}.
   *
   * @param limit MNC for a request, or the route's length RL for a reply
   * @param from the neighbour whose request is being answered, or this node for a request
   */
  Message originate(PacketKind kind, Query query, int limit, NodeId from, boolean commitmentDue) {
    serial++;
    Bytes hash = keys.sha256().hash(Secret.COUNT_CHAIN.of(keys, serial), 1);
    Bytes anchor = keys.sha256().hash(hash, limit - 1);
    Bytes routeId = kind.broadcast() ? Bytes.NONE : Secret.ROUTE_ID.of(keys, serial);
    Header header =
        parameters.chained()
            ? new Header(kind, query, limit, anchor, serial, nextElement(), Bytes.NONE, Bytes.NONE)
            : new Header(kind, query, limit, anchor, 0, Bytes.NONE, Bytes.NONE, Bytes.NONE);
    if (!parameters.chained() || goesNewWay(query, from) || commitmentDue) {
      header = header.withSignature(keys.sign(header.signed(routeId, parameters)));
    }
    Bytes mac =
        keys.sharedWith(query.otherEnd(self).text())
            .authenticate(header.authenticated(routeId, parameters));
    return new Message(header.withMac(mac), 1, hash, routeId, Trails.from(self));
  }

  /**
   * Notes that the current chain goes this way, and returns whether it does so for the first time.
   */
  private boolean goesNewWay(Query query, NodeId from) {
    Integer epoch = parameters.epoch(serial);
    return !epoch.equals(lastEpoch.put(new Way(query.source(), query.target(), from), epoch));
  }

  /** The next element to disclose, from the chain's end backwards. A used-up chain is replaced. */
  private Bytes nextElement() {
    if (undisclosed.isEmpty()) {
      undisclosed.push(Secret.ORIGIN_CHAIN.of(keys, parameters.epoch(serial)));
      while (undisclosed.size() < parameters.chainLength()) {
        undisclosed.push(keys.sha256().hash(undisclosed.element(), 1));
      }
    }
    return undisclosed.pop();
  }
}
