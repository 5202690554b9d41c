package hopcheck.harness.srp;

import hopcheck.crypto.Bytes;
import hopcheck.harness.AdversaryMoves;
import hopcheck.harness.Credentials;
import hopcheck.harness.Edit;
import hopcheck.harness.Frame;
import hopcheck.harness.Value;
import hopcheck.network.NodeId;
import hopcheck.node.RoutePacket;
import hopcheck.node.SourceRoute;
import hopcheck.node.SourceRouteNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An adversary against packets that list their route. */
abstract class SourceRouteAdversary<P extends RoutePacket> implements AdversaryMoves<P> {
  final NodeId self;
  final Credentials macs = new Credentials(SourceRouteSchema.MAC);

  /** The packets that the adversary has heard or sent. A random edit may copy parts of them. */
  final List<P> known = new ArrayList<>();

  private final SourceRouteSchema<P> schema;

  /**
   * A correct node that has sent the same requests. An independent adversary applies its checks to
   * the frames that it hears.
   */
  private final SourceRouteNode<P> asIfCorrect;

  private final Set<SourceRoute> requestsSent = new HashSet<>();
  private @Nullable P last;
  private int madeUp;

  SourceRouteAdversary(NodeId self, SourceRouteSchema<P> schema, SourceRouteNode<P> asIfCorrect) {
    this.self = self;
    this.schema = schema;
    this.asIfCorrect = asIfCorrect;
  }

  @Override
  public void learn(Frame<P> frame) {
    P packet = frame.packet();
    // Each neighbour relays a request with the same MAC, so skip a repeat of the last one.
    if (last == null
        || !last.mac().equals(packet.mac())
        || !Arrays.equals(last.covered(), packet.covered())) {
      macs.learn(schema.describe(frame).get(SourceRouteSchema.MAC), packet.mac());
    }
    last = packet;
    known.add(packet);
  }

  @Override
  public void sent(P packet) {
    known.add(packet);
    if (packet.isRequest() && requestsSent.add(packet.claim())) {
      asIfCorrect.remember(packet, self);
    }
  }

  @Override
  public Optional<String> screen(Frame<P> frame) {
    if (!frame.packet().isRequest()) {
      return asIfCorrect.replyVerdict(frame.sender(), frame.packet()).failure();
    }
    asIfCorrect.overhear(frame.sender(), frame.packet());
    return asIfCorrect.requestVerdict(frame.sender(), frame.packet()).failure();
  }

  /**
   * The edited packet gets the MAC that an edit names, or else the valid one if the adversary can
   * make it or has heard it. Otherwise the old MAC stays.
   */
  @Override
  public P edit(P packet, List<Edit> edits) {
    Value.Fields fields = schema.unsealed(packet);
    for (Edit edit : edits) {
      fields =
          apply(
              fields, edit.asksForNew("query") ? Edit.of("query", FIRST_MADE_UP + madeUp++) : edit);
    }
    P edited = schema.packet(fields, packet.mac());
    Optional<Edit> named = Edit.find(edits, SourceRouteSchema.MAC);
    if (named.isPresent()) {
      return schema.packet(
          fields, macs.named(named.get()).orElseGet(() -> schema.forge(edited, self)));
    }
    Optional<Bytes> heard = macs.find(schema.covered(fields));
    return schema.packet(
        fields, schema.authenticate(edited, self).or(() -> heard).orElse(packet.mac()));
  }

  P withFalseMac(P packet) {
    return schema.packet(schema.unsealed(packet), schema.forge(packet, self));
  }

  Value.Fields apply(Value.Fields packet, Edit edit) {
    return schema.apply(packet, edit);
  }

  /**
   * A reply goes to the node before this name on its route, or to the source if the name is no
   * relay there.
   */
  @Override
  public NodeId nextHop(P packet, NodeId name) {
    SourceRoute route = packet.claim();
    return route.linksBefore(name) > 0 ? route.predecessorOf(name) : route.source();
  }
}
