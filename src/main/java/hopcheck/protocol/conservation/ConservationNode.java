package hopcheck.protocol.conservation;

import hopcheck.crypto.Keyring;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.node.Checks;
import hopcheck.node.Guard;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * A correct node. It counts the data on each link, advertises its counters, and distrusts the nodes
 * whose counters do not add up. Comments name the operators of spec/FlowConservation.tla. That
 * model has no signatures, no lost advertisements (section 4) and no links that change (section
 * 3.8), which are here.
 */
public final class ConservationNode {
  /** Hears each time that a node's distrust in another rises. */
  public interface Listener {
    void distrusts(NodeId observer, NodeId accused, Check by);
  }

  private final NodeId self;
  private final Parameters parameters;
  private final Signer signer;
  private final Listener listener;
  private final Map<NodeId, Peer> peers = new HashMap<>();
  private final Map<NodeId, Long> distrust = new HashMap<>();

  /** This node's advertisements that some neighbour may still lack, which it sends again. */
  private final Deque<Advert> unacknowledged = new ArrayDeque<>();

  private final Account.Age age = this::age;
  private long number;
  private long now;

  public ConservationNode(NodeId self, Parameters parameters, Keyring keys, Listener listener) {
    this.self = self;
    this.parameters = parameters;
    this.signer = new Signer(keys, parameters.checks().isOn(Check.ADVERT_SIGNATURE));
    this.listener = listener;
  }

  /**
   * Section 3.8: a neighbour joins or leaves. Only those that are there from the start begin to
   * count at the same moment as this node.
   */
  public void link(NodeId other, boolean up, long time) {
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

  /**
   * Section 5.1: the node restarts, and loses the counters that it has not advertised. The balances
   * of its own links start afresh, as they would now be off.
   */
  public void switchOff() {
    for (Peer peer : peers.values()) {
      var unused = peer.fresh.readAndReset();
      peer.inStep = false;
    }
  }

  /**
   * Operator Count, for a data packet that is sent. The first hop is from the packet's source, and
   * the last is to its destination.
   */
  public void sent(NodeId to, int amount, boolean first, boolean last) {
    Peer peer = peer(to);
    peer.fresh.sent(amount, first, last);
    peer.unconfirmed.sent(amount, first, last);
  }

  public void received(NodeId from, int amount, boolean first, boolean last) {
    Peer peer = peer(from);
    peer.fresh.received(amount, first, last);
    peer.unconfirmed.received(amount, first, last);
  }

  /**
   * Action Advertise: reads and signs the counters of every link. It also gives up on neighbours
   * that have been silent too long, and forgets its distrust in nodes more than two hops away.
   */
  public Advert.Batch advertise(long time) {
    now = time;
    number++;
    List<Advert.Entry> entries = new ArrayList<>();
    long oldestNeeded = number;
    for (NodeId id : new TreeSet<>(peers.keySet())) {
      Peer peer = peer(id);
      Advert.LinkAd own = signer.link(self, id, number, peer.fresh.readAndReset());
      entries.add(new Advert.Entry(id, own, List.copyOf(peer.gathered), peer.heard));
      peer.gathered.clear();
      oldestNeeded = Math.min(oldestNeeded, peer.acknowledged + 1);
      if (now - peer.quietSince > parameters.longestSilence()) {
        giveUpOn(id);
      }
    }
    unacknowledged.add(signer.advert(self, number, entries));
    // A neighbour waits (patience + 1) * P, in which this node advertises at most every P/2.
    // So no neighbour can still want an advertisement that is more than 2 * patience + 3 old.
    long oldestKept = Math.max(oldestNeeded, number - 2L * parameters.patience() - 3);
    unacknowledged.removeIf(advert -> advert.number() < oldestKept);
    distrust.keySet().removeIf(node -> !isWithinTwoHops(node));
    return new Advert.Batch(List.copyOf(unacknowledged));
  }

  /**
   * Section 4: stops waiting for a neighbour's advertisement. If the neighbour was in range all
   * along, and there was traffic on the link, it is distrusted for its silence. The model does this
   * once for all neighbours, in action Settle.
   */
  public void giveUpOn(NodeId id) {
    Peer peer = peer(id);
    boolean owes = !peer.unconfirmed.readAndReset().equals(Counters.ZERO);
    if (!peer.inRange) {
      peers.remove(id);
    } else if (!peer.interrupted && owes) {
      accuse(id, Check.SILENCE);
    }
    peer.inStep &= !peer.interrupted && !owes;
    peer.interrupted = false;
    peer.quietSince = now;
  }

  /**
   * Operators Hear and Review: takes a neighbour's broadcast in, and checks the balances. Returns
   * the check that rejects the broadcast, if any. A bad balance raises distrust, and rejects
   * nothing.
   */
  public Optional<String> hear(Advert.Batch batch, long time) {
    now = time;
    NodeId author = batch.newest().author();
    Checks checks = parameters.checks();
    Checks verdict =
        checks
            .require(Guard.NEIGHBOUR, () -> peers.containsKey(author))
            .require(Guard.SEQUENCE, () -> batch.newest().number() > peer(author).heard)
            .require(Check.ADVERT_SIGNATURE, () -> signer.areGenuine(news(batch), author));
    if (verdict.failure().isPresent()) {
      return verdict.failure();
    }
    List<Advert> news = news(batch);
    verdict = checks.require(Check.ADVERT_SIGNATURE, () -> signer.quoteTruly(news, self));
    if (verdict.failure().isPresent()) {
      // The author has signed these false quotes, so it is to blame for them.
      accuse(author, Check.ADVERT_SIGNATURE);
      return verdict.failure();
    }
    Peer peer = peer(author);
    news.forEach(advert -> take(peer, advert));
    peer.sums.subtract(peer.unconfirmed.readAndReset());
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

  /** The advertisements of a broadcast that this node has not heard yet. */
  private List<Advert> news(Advert.Batch batch) {
    long heard = peer(batch.newest().author()).heard;
    return batch.adverts().stream().filter(advert -> advert.number() > heard).toList();
  }

  /**
   * Takes one new advertisement in: the counters for the link to this node, and then the other
   * balances.
   */
  private void take(Peer peer, Advert advert) {
    if (advert.number() != peer.heard + 1) {
      peer.accounts = List.of();
      // The link to this node keeps its balances unless the neighbour was away, or skipping would
      // shed them.
      peer.inStep &= !peer.interrupted;
    }
    peer.heard = advert.number();
    Advert.Entry entry = advert.about(self).orElse(null);
    if (entry != null) {
      peer.gathered.add(entry.own());
      peer.sums.add(entry.own().counters());
      peer.acknowledged = entry.heard();
    }
    checkBalances(peer, advert);
  }

  /**
   * Sections 3.7 and 3.9: checks the author's node balance, and the balances of its links to other
   * nodes. Both ends of a real link that does not balance are distrusted. For a link that does not
   * exist, only the author is.
   */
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
      if (!account.peer.equals(self) && account.post(entry, parameters, age)) {
        accuse(advert.author(), Check.LINK_BALANCE);
        if (account.allowance.kind() != Parameters.Allowance.Kind.ABSENT) {
          accuse(account.peer, Check.LINK_BALANCE);
        }
      }
    }
    if (nodeBalance != 0) {
      accuse(advert.author(), Check.NODE_BALANCE);
    }
  }

  /**
   * The accounts in the order of this advertisement's entries, with a new one for each new link.
   */
  private List<Account> realigned(List<Account> accounts, Advert advert) {
    Map<NodeId, Account> known = new HashMap<>();
    accounts.forEach(account -> known.put(account.peer, account));
    Function<NodeId, Account> open =
        id -> new Account(id, parameters.links().apply(advert.author(), id), advert.number() == 1);
    return advert.entries().stream().map(e -> known.computeIfAbsent(e.peer(), open)).toList();
  }

  /**
   * How old a quoted advertisement is. If this node has heard it too, that is Δ for the tight bound
   * (38). If not, it is P for (39).
   */
  private long age(NodeId author, long itsNumber) {
    Peer peer = peers.get(author);
    return peer != null && peer.heard == itsNumber
        ? Math.min(now - peer.heardAt, parameters.period())
        : parameters.period();
  }

  private void accuse(NodeId node, Check by) {
    if (parameters.checks().isOn(by)) {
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

  /** What this node keeps about a neighbour, which is created on first use. */
  public Peer peer(NodeId id) {
    Peer peer = peers.get(id);
    if (peer == null) {
      peer = new Peer(parameters.links().apply(self, id), number, now);
      peers.put(id, peer);
    }
    return peer;
  }

  public Signer signer() {
    return signer;
  }

  public long number() {
    return number;
  }

  public Map<NodeId, Long> distrust() {
    return distrust;
  }

  /**
   * How many neighbours, accounts, levels and advertisements this node holds, for a run's
   * statistics.
   */
  public long entries() {
    return distrust.size()
        + unacknowledged.size()
        + peers.values().stream().mapToLong(p -> 1L + p.accounts.size() + p.gathered.size()).sum();
  }

  /** Operator Observed. It leaves out the accounts whose sums are 0. */
  public Record state() {
    Set<LinkState> links = new HashSet<>();
    Set<AccountState> accounts = new HashSet<>();
    peers.forEach(
        (id, peer) -> {
          Counters gathered =
              peer.gathered.stream()
                  .map(Advert.LinkAd::counters)
                  .reduce(Counters.ZERO, Counters::plus);
          links.add(
              new LinkState(
                  id,
                  peer.fresh.peek().toList(),
                  peer.unconfirmed.peek().toList(),
                  gathered.toList(),
                  peer.sums.toList()));
          peer.accounts.stream()
              .filter(account -> account.sums.largest() > 0)
              .forEach(
                  account ->
                      accounts.add(
                          new AccountState(new Arc(id, account.peer), account.sums.toList())));
        });
    return new State(
        links,
        accounts,
        distrust.entrySet().stream()
            .map(e -> new Level(e.getKey(), e.getValue()))
            .collect(Collectors.toSet()));
  }

  private record State(Set<LinkState> links, Set<AccountState> accounts, Set<Level> distrust) {}

  private record LinkState(
      NodeId peer,
      List<Long> fresh,
      List<Long> unconfirmed,
      List<Long> gathered,
      List<Long> sums) {}

  private record AccountState(Arc link, List<Long> sums) {}

  private record Level(NodeId node, long level) {}
}
