package hopcheck.harness.baseline;

import hopcheck.harness.Frame;
import hopcheck.harness.PacketPaths;
import hopcheck.harness.Position;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.node.Label;
import hopcheck.node.Query;
import hopcheck.protocol.baseline.AodvNode;
import hopcheck.protocol.baseline.AranNode;
import hopcheck.protocol.baseline.Message;
import hopcheck.protocol.baseline.Scheme;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The frames that an adversary against a baseline has heard, indexed so that look-ups stay fast in
 * a long run.
 */
final class Overheard {
  /** The most frames kept with one header. Beyond that, the first and the latest ones stay. */
  private static final int MOST_ALIKE = 32;

  private final Position position;
  private final Scheme scheme;
  private final Map<Message.Header, List<Frame<Message>>> frames = new HashMap<>();

  /** For each query, the first request heard from a neighbour or a colluder. */
  private final Map<Query, Frame<Message>> requests = new HashMap<>();

  /** For each source and target, the first copy of the latest such request. */
  private final Map<Arc, Frame<Message>> latestRequests = new HashMap<>();

  /** For each data label, the first copy of the newest reply that came from its originator. */
  private final Map<Label, Frame<Message>> replies = new HashMap<>();

  Overheard(Position position, Scheme scheme) {
    this.position = position;
    this.scheme = scheme;
  }

  void add(Frame<Message> frame) {
    Message packet = frame.packet();
    List<Frame<Message>> alike =
        frames.computeIfAbsent(packet.header().asSentBy(scheme), header -> new ArrayList<>());
    alike.add(frame);
    if (alike.size() > MOST_ALIKE) {
      alike.remove(MOST_ALIKE / 2);
    }
    if (!position.contacts().contains(frame.sender())) {
      return;
    }
    Query query = packet.query();
    if (packet.isRequest()) {
      if (requests.putIfAbsent(query, frame) == null) {
        latestRequests.put(query.ends(), frame);
      }
    } else if (isFromItsOriginator(packet)) {
      replies.merge(
          scheme.counts() ? new AodvNode.Destination(query.target()) : new AranNode.ByQuery(query),
          frame,
          (old, next) -> next.packet().sequence() > old.packet().sequence() ? next : old);
    }
  }

  /** The frames heard that have this header, in the form in which it is transmitted. */
  List<Frame<Message>> alike(Message.Header header) {
    return frames.getOrDefault(header.asSentBy(scheme), List.of());
  }

  /**
   * The heard frames that a packet with this header could be a relayed copy of. Another adversary's
   * forgery counts only if it has just been sent to this one, since independent black holes often
   * forge identical replies.
   */
  List<PacketPaths.Heard> origins(Message.Header header) {
    List<Frame<Message>> alike = alike(header);
    List<PacketPaths.Heard> origins = new ArrayList<>();
    for (int i = 0; i < alike.size(); i++) {
      Message packet = alike.get(i).packet();
      boolean addressed = alike.get(i).to().equals(Optional.of(position.self()));
      if ((addressed && i == alike.size() - 1) || isFromItsOriginator(packet)) {
        origins.add(new PacketPaths.Heard(packet.trails(), addressed));
      }
    }
    return origins;
  }

  /** The sequence number that a query's request asks for, or 0 if that is unknown. */
  int wanted(Query query) {
    Frame<Message> request = requests.get(query);
    return request == null ? 0 : request.packet().wanted();
  }

  /**
   * The next hop back to a query's source. An AODV reply fits any query between its two ends, so it
   * follows the latest request.
   */
  Optional<NodeId> precursor(Query query) {
    return Optional.ofNullable(
            scheme.counts() ? latestRequests.get(query.ends()) : requests.get(query))
        .map(Frame::sender);
  }

  Optional<NodeId> successor(Label label) {
    return Optional.ofNullable(replies.get(label)).map(Frame::sender);
  }

  private static boolean isFromItsOriginator(Message packet) {
    return packet.trails().all().stream()
        .anyMatch(trail -> trail.first().equals(packet.originator()));
  }
}
