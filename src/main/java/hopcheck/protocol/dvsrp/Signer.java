package hopcheck.protocol.dvsrp;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.Keyring;
import hopcheck.network.NodeId;
import hopcheck.protocol.PacketKind;
import hopcheck.protocol.Query;
import hopcheck.protocol.Trails;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntConsumer;

/** Makes the packets that one node originates: operators Originated and Signs. */
final class Signer {
  private record Way(NodeId source, NodeId target, NodeId from) {}

  private final NodeId self;
  private final Options options;
  private final Keyring keys;
  private final IntConsumer onSerial;
  private final Map<Way, Integer> lastEpoch = new HashMap<>();
  private final Deque<Bytes> undisclosed = new ArrayDeque<>();
  private int serial;

  /** The listener learns which random numbers exist, so that traces can name them. */
  Signer(NodeId self, Options options, Keyring keys, IntConsumer onSerial) {
    this.self = self;
    this.options = options;
    this.keys = keys;
    this.onSerial = onSerial;
  }

  /** That of the latest packet. */
  int serial() {
    return serial;
  }

  Message originate(PacketKind kind, Query query, int limit, NodeId from, boolean commitmentDue) {
    onSerial.accept(++serial);
    Bytes hash = keys.sha256().hash(Secret.COUNT_CHAIN.of(keys, serial), 1);
    Bytes anchor = keys.sha256().hash(hash, limit - 1);
    Bytes routeId = kind.broadcast() ? Bytes.NONE : Secret.ROUTE_ID.of(keys, serial);
    Header header =
        options.chained()
            ? new Header(kind, query, limit, anchor, serial, nextElement(), Bytes.NONE, Bytes.NONE)
            : new Header(kind, query, limit, anchor, 0, Bytes.NONE, Bytes.NONE, Bytes.NONE);
    if (!options.chained() || goesNewWay(query, from) || commitmentDue) {
      header = header.withSignature(keys.sign(header.signed()));
    }
    Bytes mac =
        keys.sharedWith(query.otherEnd(self).text())
            .authenticate(header.authenticated(routeId, options));
    return new Message(header.withMac(mac), 1, hash, routeId, Trails.from(self));
  }

  private boolean goesNewWay(Query query, NodeId from) {
    Integer epoch = options.epoch(serial);
    return !epoch.equals(lastEpoch.put(new Way(query.source(), query.target(), from), epoch));
  }

  /**
   * Elements are disclosed from the end of the chain, and one that has run out gives way to a new
   * one.
   */
  private Bytes nextElement() {
    if (undisclosed.isEmpty()) {
      undisclosed.push(Secret.ORIGIN_CHAIN.of(keys, options.epoch(serial)));
      while (undisclosed.size() < options.chainLength()) {
        undisclosed.push(keys.sha256().hash(undisclosed.element(), 1));
      }
    }
    return undisclosed.pop();
  }
}
