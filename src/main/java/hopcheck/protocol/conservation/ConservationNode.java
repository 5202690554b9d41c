package hopcheck.protocol.conservation;

import hopcheck.crypto.Keyring;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.protocol.Value;
import hopcheck.text.Words;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;

/** One node: it counts, advertises, and judges its neighbours by what it has heard. */
final class ConservationNode {
  /** Hears each time that a node's distrust in another rises. */
  interface Listener {
    void distrusts(NodeId observer, NodeId accused, Check by);
  }

  private final NodeId self;
  private final Rules rules;
  private final Signer signer;
  private final Listener listener;
  private final Map<NodeId, Peer> peers = new HashMap<>();
  private final Map<NodeId, Long> distrust = new HashMap<>();

  /** Those that a neighbour may lack. */
  private final Deque<Advert> unacknowledged = new ArrayDeque<>();

  private final Account.Age age = this::age;
  private long number;
  private long now;

  ConservationNode(NodeId self, Rules rules, Keyring keys, Listener listener) {
    this.self = self;
    this.rules = rules;
    this.signer = new Signer(keys, rules.has(Check.ADVERT_SIGNATURE));
    this.listener = listener;
  }

  /** Section 3.8: a neighbour joins or leaves. */
  void link(NodeId other, boolean up, long time) {
    now = time;
    if (up && !peers.containsKey(other)) {
      peer(other).inStep = time == 0;
    }
    Peer peer = peers.get(other);
    if (peer != null) {
      peer.inRange = up;
      peer.interrupted |= !up;
    }
  }

  /** Section 5.1. */
  void switchOff() {
    for (Peer peer : peers.values()) {
      var unused = peer.fresh.read();
      peer.inStep = false;
    }
  }

  void sent(NodeId to, int amount, boolean first, boolean last) {
    Peer peer = peer(to);
    peer.fresh.sent(amount, first, last);
    peer.unconfirmed.sent(amount, first, last);
  }

  void received(NodeId from, int amount, boolean first, boolean last) {
    Peer peer = peer(from);
    peer.fresh.received(amount, first, last);
    peer.unconfirmed.received(amount, first, last);
  }

  /** Action Advertise. */
  Advert.Batch advertise(long time) {
    now = time;
    number++;
    List<Advert.Entry> entries = new ArrayList<>();
    long oldestNeeded = number;
    for (NodeId id : new TreeSet<>(peers.keySet())) {
      Peer peer = peer(id);
      entries.add(
          new Advert.Entry(
              id,
              signer.link(self, id, number, peer.fresh.read()),
              List.copyOf(peer.gathered),
              peer.heard));
      peer.gathered.clear();
      oldestNeeded = Math.min(oldestNeeded, peer.acknowledged + 1);
      if (now - peer.quietSince > rules.longestSilence()) {
        giveUpOn(id);
      }
    }
    unacknowledged.add(signer.advert(self, number, entries));
    // Periods are at least P/2, so this many outlast any neighbour's patience.
    long oldestKept = Math.max(oldestNeeded, number - 2L * rules.patience() - 3);
    unacknowledged.removeIf(advert -> advert.number() < oldestKept);
    distrust.keySet().removeIf(node -> !isWithinTwoHops(node));
    return new Advert.Batch(List.copyOf(unacknowledged));
  }

  /** Action Settle. One that was in range all along owes an account of the traffic. */
  void giveUpOn(NodeId id) {
    Peer peer = peer(id);
    boolean owes = !peer.unconfirmed.read().equals(Counters.ZERO);
    if (!peer.inRange) {
      peers.remove(id);
    } else if (!peer.interrupted && owes) {
      accuse(id, Check.SILENCE);
    }
    peer.inStep &= !peer.interrupted && !owes;
    peer.interrupted = false;
    peer.quietSince = now;
  }

  /** Operator Hear. Returns the check that rejects the broadcast, if any. */
  Optional<String> receive(Advert.Batch batch, long time) {
    now = time;
    NodeId author = batch.newest().author();
    Peer peer = peers.get(author);
    if (peer == null || batch.newest().number() <= peer.heard) {
      return Optional.of(peer == null ? Check.NEIGHBOUR : Check.SEQUENCE);
    }
    List<Advert> news = batch.adverts().stream().filter(a -> a.number() > peer.heard).toList();
    if (!news.stream().allMatch(a -> a.author().equals(author) && signer.isGenuine(a))) {
      return Optional.of(Words.of(Check.ADVERT_SIGNATURE));
    } else if (!news.stream().allMatch(advert -> signer.quotesTruly(advert, self))) {
      accuse(author, Check.ADVERT_SIGNATURE);
      return Optional.of(Words.of(Check.ADVERT_SIGNATURE));
    }
    news.forEach(advert -> take(peer, advert));
    peer.sums.subtract(peer.unconfirmed.read());
    if (!peer.inStep || (double) peer.sums.largest() > peer.allowance.after(0)) {
      peer.sums.reset();
      if (peer.inStep) {
        accuse(author, Check.LINK_BALANCE);
      }
    }
    peer.inStep = true;
    peer.interrupted = !peer.inRange;
    peer.heardAt = now;
    peer.quietSince = now;
    return Optional.empty();
  }

  private void take(Peer peer, Advert advert) {
    if (advert.number() != peer.heard + 1) {
      peer.accounts = List.of();
      // A neighbour that never left cannot shed its balances by skipping a number.
      peer.inStep &= !peer.interrupted;
    }
    peer.heard = advert.number();
    advert
        .about(self)
        .ifPresent(
            entry -> {
              peer.gathered.add(entry.own());
              peer.sums.add(entry.own().counters());
              peer.acknowledged = entry.heard();
            });
    checkBalances(peer, advert);
  }

  /** Sections 3.7 and 3.9: the author's node balance, and its links to other nodes. */
  void checkBalances(Peer peer, Advert advert) {
    long nodeBalance = 0;
    List<Advert.Entry> entries = advert.entries();
    for (int i = 0; i < entries.size(); i++) {
      Advert.Entry entry = entries.get(i);
      if (peer.accounts.size() != entries.size()
          || !peer.accounts.get(i).peer.equals(entry.peer())) {
        peer.accounts = realigned(peer.accounts, advert);
      }
      nodeBalance += entry.surplus();
      Account account = peer.accounts.get(i);
      if (!account.peer.equals(self) && account.post(entry, rules, age)) {
        accuse(advert.author(), Check.LINK_BALANCE);
        if (account.allowance.kind() != Rules.Allowance.Kind.ABSENT) {
          accuse(account.peer, Check.LINK_BALANCE);
        }
      }
    }
    if (nodeBalance != 0) {
      accuse(advert.author(), Check.NODE_BALANCE);
    }
  }

  private List<Account> realigned(List<Account> accounts, Advert advert) {
    Map<NodeId, Account> known = new HashMap<>();
    accounts.forEach(account -> known.put(account.peer, account));
    return advert.entries().stream()
        .map(
            entry ->
                known.computeIfAbsent(
                    entry.peer(),
                    id ->
                        new Account(
                            id, rules.links().apply(advert.author(), id), advert.number() == 1)))
        .toList();
  }

  /**
   * Δ for the tight bound (38) if this node has heard that advertisement too, or else P for (39).
   */
  private long age(NodeId author, long itsNumber) {
    Peer peer = peers.get(author);
    return peer != null && peer.heard == itsNumber
        ? Math.min(now - peer.heardAt, rules.period())
        : rules.period();
  }

  private void accuse(NodeId node, Check by) {
    if (rules.has(by)) {
      distrust.merge(node, 1L, Long::sum);
      listener.distrusts(self, node, by);
    }
  }

  private boolean isWithinTwoHops(NodeId node) {
    return peers.containsKey(node)
        || peers.values().stream()
            .flatMap(p -> p.accounts.stream())
            .anyMatch(a -> a.peer.equals(node));
  }

  Peer peer(NodeId id) {
    Peer peer = peers.get(id);
    if (peer == null) {
      peer = new Peer(rules.links().apply(self, id), number, now);
      peers.put(id, peer);
    }
    return peer;
  }

  Signer signer() {
    return signer;
  }

  long number() {
    return number;
  }

  Map<NodeId, Long> distrust() {
    return distrust;
  }

  /** The neighbours, accounts, levels and advertisements that it holds. */
  long entries() {
    return distrust.size()
        + unacknowledged.size()
        + peers.values().stream().mapToLong(p -> 1L + p.accounts.size() + p.gathered.size()).sum();
  }

  /** Operator Observed. */
  Value.Fields state() {
    List<Value> accounts = new ArrayList<>();
    peers.forEach(
        (id, peer) ->
            peer.accounts.stream()
                .filter(account -> account.sums.largest() > 0)
                .forEach(
                    a ->
                        accounts.add(
                            Value.fields(
                                Map.of(
                                    "link",
                                    Value.of(new Arc(id, a.peer)),
                                    "sums",
                                    a.sums.describe())))));
    return Value.fields(
        Map.of(
            "links",
            Value.set(
                peers.keySet(),
                id ->
                    Value.fields(
                        Map.of(
                            "peer", Value.of(id),
                            "fresh", peer(id).fresh.peek().describe(),
                            "unconfirmed", peer(id).unconfirmed.peek().describe(),
                            "gathered",
                                peer(id).gathered.stream()
                                    .map(Advert.Link::counters)
                                    .reduce(Counters.ZERO, Counters::plus)
                                    .describe(),
                            "sums", peer(id).sums.describe()))),
            "accounts",
            Value.set(accounts, account -> account),
            "distrust",
            Value.set(
                distrust.entrySet(),
                e ->
                    Value.fields(
                        Map.of(
                            "node",
                            Value.of(e.getKey()),
                            "level",
                            Value.of(e.getValue().longValue()))))));
  }
}
