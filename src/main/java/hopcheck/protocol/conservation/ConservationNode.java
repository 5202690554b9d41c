package hopcheck.protocol.conservation;

import hopcheck.crypto.Keyring;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.node.Checks;
import hopcheck.node.Guard;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/**
 * A correct node. It counts the data on each link, advertises its counters, and distrusts the nodes
 * whose counters do not add up. Comments name the operators of spec/FlowConservation.tla. That
 * model has no signatures, and no advertisements that are lost by chance.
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
   * Section 3.8: a neighbour joins or leaves. Returns whether this node should advertise at once.
   * It greets a neighbour that it has exchanged data with before, or else many short contacts could
   * leave more than a period's traffic unconfirmed.
   */
  public boolean link(NodeId other, boolean up, long time) {
    now = time;
    Peer peer = peer(other);
    peer.link(up, now);
    return up && peer.hasTraffic() && !parameters.published();
  }

  /** Section 5.1: the node restarts, and loses the counters that it has not advertised. */
  public void switchOff() {
    for (Peer peer : peers.values()) {
      var unused = peer.fresh.readAndReset();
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
   * Action Advertise: reads and signs the counters of every link. It also judges what has stayed
   * unconfirmed for too long, and forgets its distrust in nodes more than two hops away.
   */
  public Advert advertise(long time) {
    now = time;
    number++;
    List<Advert.Entry> entries = new ArrayList<>();
    for (NodeId id : new TreeSet<>(peers.keySet())) {
      Peer peer = peer(id);
      Counters fresh = peer.fresh.readAndReset();
      // The entry for a neighbour that has left stays the same, and needs no new signature.
      if (peer.isInRange() || !fresh.plus(peer.own.counters()).equals(Counters.ZERO)) {
        peer.own = signer.link(self, id, number, fresh, peer.own.total());
      }
      peer.quoted = peer.theirs;
      if (peer.isInRange() || peer.hasTraffic()) {
        entries.add(new Advert.Entry(id, peer.own, peer.quoted, List.copyOf(peer.gathered)));
      }
      peer.gathered.clear();
      if (!parameters.published()) {
        judgeWhatIsOverdue(id, peer);
      } else if (peer.absenceAt(now) > parameters.longestSilence()) {
        peers.remove(id);
      }
    }
    distrust.keySet().removeIf(node -> !isWithinTwoHops(node));
    return signer.advert(self, number, entries);
  }

  /** Section 4: stops waiting for the advertisements that are overdue on a neighbour's links. */
  private void judgeWhatIsOverdue(NodeId id, Peer peer) {
    long patience = parameters.longestSilence();
    if (peer.silenceAt(now) > patience
        || (now - peer.heardAt > patience && peer.owesMoreThan(parameters.period()))) {
      giveUpOn(id);
    }
    for (Account account : peer.accounts.values()) {
      if (account.isOverdue(parameters, now)) {
        giveUpOnLink(id, account.peer);
      }
    }
    if (peer.absenceAt(now) > patience) {
      peer.accounts.clear();
      if (!peer.hasTraffic()) {
        peers.remove(id);
      }
    }
  }

  /**
   * Section 4: the far end of a neighbour's link counts as gone. No more than one period's traffic
   * can have been unconfirmed when it left, so the sums must be within (39).
   */
  public void giveUpOnLink(NodeId neighbour, NodeId far) {
    Account account = peer(neighbour).accounts.get(far);
    if (account != null && account.exceedsAndResets(parameters.period())) {
      accuse(neighbour, Check.LINK_BALANCE);
      accuse(far, Check.LINK_BALANCE);
    }
  }

  /**
   * Stops waiting for a neighbour's advertisement, and distrusts it if there was traffic on the
   * link. The model does this once for all neighbours, in action Settle.
   */
  public void giveUpOn(NodeId id) {
    Peer peer = peer(id);
    Counters owed = peer.unconfirmed.readAndReset();
    if (!owed.equals(Counters.ZERO)
        || (parameters.checks().isOn(Check.DRAIN) && peer.sums.largest() > 0)) {
      peer.writtenOff = peer.writtenOff.plus(owed);
      accuse(id, Check.SILENCE);
    }
    peer.endSilence(now);
  }

  /**
   * Operators Hear and Review: takes a neighbour's advertisement in, and checks the balances.
   * Returns the check that rejects it, if any. A bad balance raises distrust, and rejects nothing.
   */
  public Optional<String> hear(Advert advert, long time) {
    return hear(advert, time, /* resent= */ false);
  }

  /**
   * Section 4: the numbers of the advertisements before this one that a node of the published
   * variant asks for again.
   */
  public LongStream missedBefore(Advert advert) {
    long heard = peers.containsKey(advert.author()) ? peer(advert.author()).heard : advert.number();
    return parameters.published() && advert.number() - heard - 1 <= parameters.patience()
        ? LongStream.range(heard + 1, advert.number())
        : LongStream.empty();
  }

  /**
   * Takes in an advertisement that may have been sent again on request. Such a one is of unknown
   * age, so only the loose bound (39) applies to it.
   */
  public Optional<String> hear(Advert advert, long time, boolean resent) {
    now = time;
    NodeId author = advert.author();
    Checks checks = parameters.checks();
    Checks verdict =
        checks
            .require(Guard.NEIGHBOUR, () -> peers.containsKey(author) && peer(author).isInRange())
            .require(Guard.SEQUENCE, () -> advert.number() > peer(author).heard)
            .require(Check.ADVERT_SIGNATURE, () -> signer.isGenuine(advert));
    if (verdict.failure().isPresent()) {
      return verdict.failure();
    }
    verdict = checks.require(Check.ADVERT_SIGNATURE, () -> signer.quotesTruly(advert, self));
    if (verdict.failure().isPresent()) {
      // The author has signed these false quotes, so it is to blame for them.
      accuse(author, Check.ADVERT_SIGNATURE);
      return verdict.failure();
    }
    Peer peer = peer(author);
    boolean afresh = parameters.published() && advert.number() > peer.heard + 1;
    peer.heard = advert.number();
    peer.heardAt = now;
    peer.endSilence(now);
    if (afresh) {
      peer.forget();
    }
    checkBalances(peer, advert, resent);
    Advert.LinkAd theirs = advert.about(self).map(Advert.Entry::own).orElse(Advert.LinkAd.NONE);
    Counters added =
        parameters.published() ? theirs.counters() : theirs.total().minus(peer.theirs.total());
    peer.theirs = theirs;
    if (parameters.published() && !theirs.equals(Advert.LinkAd.NONE)) {
      peer.gathered.add(theirs);
    }
    if (resent) {
      peer.sums.add(added);
    } else if (!afresh) {
      checkOwnLink(author, peer, added);
    }
    return Optional.empty();
  }

  /** Section 3.6. An advertisement that leaves the link out says that it has carried nothing. */
  private void checkOwnLink(NodeId author, Peer peer, Counters added) {
    Counters ours = peer.unconfirmed.readAndReset().plus(peer.writtenOff);
    peer.writtenOff = Counters.ZERO;
    peer.sums.add(added);
    peer.sums.subtract(ours);
    boolean stale =
        parameters.checks().isOn(Check.DRAIN)
            && (!peer.isExplained(added, ours, now) || added.fallsShortOf(Counters.ZERO));
    boolean excessive = (double) peer.sums.largest() > peer.allowance.after(0);
    if (excessive || stale) {
      peer.sums.reset();
      accuse(author, excessive ? Check.LINK_BALANCE : Check.DRAIN);
    }
  }

  /**
   * Sections 3.7 and 3.9: checks the author's node balance, and the balances of its links to other
   * nodes. Both ends of a link that does not balance are distrusted. Only the author is distrusted
   * for traffic that no link can have carried, and for leaving out a link that has carried some.
   */
  void checkBalances(Peer peer, Advert advert, boolean resent) {
    NodeId author = advert.author();
    int listed = 0;
    for (Advert.Entry entry : advert.entries()) {
      if (!entry.peer().equals(self)) {
        Account account = peer.accounts.get(entry.peer());
        if (account == null) {
          long startLag = parameters.published() && advert.number() > 1 ? parameters.period() : 0;
          account =
              new Account(
                  entry.peer(), parameters.links().apply(author, entry.peer()), startLag, now);
          peer.accounts.put(entry.peer(), account);
        }
        listed += account.listedIn == advert.number() ? 0 : 1;
        account.listedIn = advert.number();
        Account.Fault fault =
            account.post(
                entry, parameters, resent ? (other, itsNumber) -> parameters.period() : age, now);
        if (fault != Account.Fault.NONE) {
          accuse(author, Check.LINK_BALANCE);
        }
        if (fault == Account.Fault.BOTH_ENDS) {
          accuse(account.peer, Check.LINK_BALANCE);
        }
      }
    }
    if (listed < peer.accounts.size()) {
      peer.accounts
          .values()
          .removeIf(
              account ->
                  account.listedIn != advert.number()
                      && (parameters.published() || !account.hasTraffic()));
    }
    if (listed < peer.accounts.size()) {
      accuse(author, Check.LINK_BALANCE);
    }

    long surplus = parameters.published() ? peer.surplus + advert.lastSurplus() : advert.surplus();
    if (surplus != peer.surplus) {
      peer.surplus = surplus;
      accuse(author, Check.NODE_BALANCE);
    }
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
        || peers.values().stream().anyMatch(peer -> peer.accounts.containsKey(node));
  }

  /** What this node keeps about a neighbour, which is created on first use. */
  public Peer peer(NodeId id) {
    Peer peer = peers.get(id);
    if (peer == null) {
      peer = new Peer(parameters.links().apply(self, id), now);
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

  /** How many neighbours, accounts and levels this node holds, for a run's statistics. */
  public long entries() {
    return distrust.size() + peers.values().stream().mapToLong(p -> 1L + p.accounts.size()).sum();
  }

  /** Operator Observed. It leaves out the accounts whose sums are 0. */
  public Record state() {
    Set<LinkCounts> links = new HashSet<>();
    Set<AccountState> accounts = new HashSet<>();
    peers.forEach(
        (id, peer) -> {
          Counters gathered = peer.theirs.total().minus(peer.quoted.total());
          links.add(
              new LinkCounts(
                  id,
                  peer.fresh.peek().toList(),
                  peer.unconfirmed.peek().toList(),
                  gathered.toList(),
                  peer.sums.toList()));
          peer.accounts.values().stream()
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

  private record State(Set<LinkCounts> links, Set<AccountState> accounts, Set<Level> distrust) {}

  private record LinkCounts(
      NodeId peer,
      List<Long> fresh,
      List<Long> unconfirmed,
      List<Long> gathered,
      List<Long> sums) {}

  private record AccountState(Arc link, List<Long> sums) {}

  private record Level(NodeId node, long level) {}
}
