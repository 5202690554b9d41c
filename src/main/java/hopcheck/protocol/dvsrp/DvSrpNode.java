package hopcheck.protocol.dvsrp;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.Keyring;
import hopcheck.network.NodeId;
import hopcheck.protocol.Cost;
import hopcheck.protocol.Effect;
import hopcheck.protocol.Frame;
import hopcheck.protocol.HopCounts;
import hopcheck.protocol.Node;
import hopcheck.protocol.Packet;
import hopcheck.protocol.PacketKind;
import hopcheck.protocol.Query;
import hopcheck.protocol.Value;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A correct node, section III. The methods have the names of the actions in spec/DvSrp.tla. */
final class DvSrpNode implements Node {
  /** What a data packet carries. */
  record RouteLabel(Query query, Bytes routeId) implements Label {}

  private final NodeId self;
  private final Options options;
  private final Keyring keys;
  private final Symbols symbols;
  private final Signer signer;
  private final Origins origins;
  private final Checks checks;
  private final Map<Query, Copy> relayed = new HashMap<>();
  private final Map<Query, Map<NodeId, Copy>> answered = new HashMap<>();
  private final Map<NodeId, Query> latestQuery = new HashMap<>();
  private long queries;

  DvSrpNode(NodeId self, Options options, Keyring keys, Symbols symbols) {
    this.self = self;
    this.options = options;
    this.keys = keys;
    this.symbols = symbols;
    this.signer = new Signer(self, options, keys, serial -> symbols.register(self, serial));
    this.origins = new Origins(options, keys);
    this.checks = new Checks(self, options, keys, origins::validate);
  }

  @Override
  public List<Effect> discover(NodeId target) {
    boolean commitmentDue = queries % options.commitEvery() == 0;
    Query query = new Query(self, target, ++queries);
    Message rreq =
        signer.originate(PacketKind.REQUEST, query, options.maxNodes(), self, commitmentDue);
    relayed.put(query, new Copy(rreq, self, signer.serial()));
    latestQuery.put(target, query);
    return List.of(new Effect.Transmit(Frame.broadcast(self, rreq)));
  }

  @Override
  public List<Effect> receive(NodeId sender, Packet packet) {
    Message message = (Message) packet;
    Copy copy = relayed.get(message.query());
    if (!message.header().isRequest()) {
      return List.of(receiveReply(sender, message, copy));
    } else if (copy == null) {
      return List.of(receiveRequest(sender, message));
    }
    return copy.overhear(sender, message, keys.sha256())
        .map(
            list ->
                List.<Effect>of(new Effect.Remark("puts %s on its " + list), new Effect.Ignore()))
        .orElse(List.of(new Effect.Ignore()));
  }

  /** Footnote 3: a relay takes one copy, and the destination one from each neighbour. */
  private Effect receiveRequest(NodeId sender, Message rreq) {
    Query query = rreq.query();
    boolean atTarget = self.equals(query.target());
    if (self.equals(query.source())
        || (atTarget && answered.getOrDefault(query, Map.of()).containsKey(sender))) {
      return new Effect.Ignore();
    } else if (checks.isOversize(rreq)) {
      return new Effect.Reject(HopCounts.TOO_LONG);
    }
    Bytes nextHash = checks.nextHash(rreq);
    Optional<String> verdict = checks.requestVerdict(rreq, nextHash);
    if (verdict.isPresent()) {
      return new Effect.Reject(verdict.get());
    } else if (atTarget) {
      return answer(sender, rreq);
    }
    Message advanced = rreq.advanced(self, nextHash);
    relayed.put(query, new Copy(advanced, sender, 0));
    return new Effect.Transmit(Frame.broadcast(self, advanced));
  }

  private Effect answer(NodeId sender, Message rreq) {
    Message rrep =
        signer.originate(
            PacketKind.REPLY, rreq.query(), rreq.count() + 1, sender, rreq.header().hasSignature());
    answered
        .computeIfAbsent(rreq.query(), query -> new HashMap<>())
        .put(sender, new Copy(rreq, sender, signer.serial()));
    return unicast(sender, rrep);
  }

  private Effect receiveReply(NodeId sender, Message encrypted, @Nullable Copy copy) {
    Query query = encrypted.query();
    boolean atSource = self.equals(query.source());
    if (copy == null || (atSource && !query.equals(latestQuery.get(query.target())))) {
      return new Effect.Reject(Query.STALE);
    } else if (checks.isOversize(encrypted)) {
      return new Effect.Reject(HopCounts.TOO_LONG);
    }
    Message rrep = encrypted.ciphered(keys.cipherWith(sender.text())::decrypt, options);
    Bytes nextHash = checks.nextHash(rrep);
    Optional<String> verdict = checks.replyVerdict(sender, rrep, nextHash, copy);
    if (verdict.isPresent()) {
      return new Effect.Reject(verdict.get());
    }
    Copy.Entry entry = new Copy.Entry(rrep.routeId(), sender);
    if (atSource && copy.routes().contains(entry)) {
      return new Effect.Ignore();
    }
    copy.routes().add(entry);
    return atSource
        ? new Effect.Accept(query.target(), rrep, new RouteLabel(query, rrep.routeId()))
        : unicast(copy.from(), rrep.advanced(self, nextHash));
  }

  private Effect unicast(NodeId to, Message rrep) {
    return new Effect.Transmit(
        Frame.unicast(self, to, rrep.ciphered(keys.cipherWith(to.text())::encrypt, options)));
  }

  /** The first entry counts, so that a later reply cannot take a route over. */
  @Override
  public Optional<NodeId> forward(Label label) {
    RouteLabel route = (RouteLabel) label;
    return Stream.ofNullable(relayed.get(route.query()))
        .flatMap(copy -> copy.routes().stream())
        .filter(entry -> entry.routeId().equals(route.routeId()))
        .map(Copy.Entry::successor)
        .findFirst();
  }

  @Override
  public Map<Cost, Long> costs() {
    return Cost.of(keys, copies().stream().mapToLong(copy -> 1L + copy.routes().size()).sum());
  }

  @Override
  public Value.Fields state() {
    return symbols.describe(copies()).with("committed", origins.describe());
  }

  private List<Copy> copies() {
    return Stream.concat(
            relayed.values().stream(),
            answered.values().stream().flatMap(copies -> copies.values().stream()))
        .toList();
  }
}
