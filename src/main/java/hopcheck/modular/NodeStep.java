package hopcheck.modular;

import hopcheck.crypto.Keyring;
import hopcheck.formula.Formula;
import hopcheck.module.KnownReaction;
import hopcheck.module.Reaction;
import hopcheck.module.Setup;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.term.Term;
import hopcheck.term.TermBytes;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * What a {@link JavaNode} can know and do in one step. Each method is the operator of that name in
 * spec/Protocol.tla, with only this node's keys. A body is a List.
 */
public final class NodeStep {
  private final NodeId self;
  private final Setup setup;
  private final TermBytes bytes;
  private final Keyring keys;
  private final Map<String, Object> query;
  private String verdict = Reaction.OK;
  private Optional<NodeId> to = Optional.empty();
  private Optional<SortedMap<String, Object>> packet = Optional.empty();
  private Optional<SortedMap<String, Object>> route = Optional.empty();

  NodeStep(NodeId self, Setup setup, TermBytes bytes, Keyring keys, Map<String, Object> query) {
    this.self = self;
    this.setup = setup;
    this.bytes = bytes;
    this.keys = keys;
    this.query = query;
  }

  public String self() {
    return self.text();
  }

  /** A setting of the module, as a String or a Long. */
  public Object setting(String name) {
    return Objects.requireNonNull(setup.settings().get(name), name);
  }

  public boolean on(String check) {
    return setup.on(check) == Formula.TRUE;
  }

  public boolean linked(String from, String other) {
    return setup.network().has(new Arc(new NodeId(from), new NodeId(other)));
  }

  public long metric(String from, String other) {
    return setup.metrics().actual(new Arc(new NodeId(from), new NodeId(other)));
  }

  /** The MAC under the key that this node shares with a peer. */
  public Object mac(String peer, List<?> body) {
    return made(Term.of(Term.Kind.MAC, List.of(self(), peer), plain(body, false)));
  }

  public Object sign(List<?> body) {
    return made(Term.of(Term.Kind.SIGN, List.of(self()), plain(body, false)));
  }

  public boolean verifies(String signer, List<?> body, Object signature) {
    return bytes.verifies(
        (Term) signature, Term.of(Term.Kind.SIGN, List.of(signer), plain(body, false)), keys);
  }

  public Object secret(List<?> body) {
    return made(Term.of(Term.Kind.SECRET, List.of(self()), plain(body, false)));
  }

  public Object hash(List<?> body) {
    return made(Term.of(Term.Kind.HASH, List.of(), plain(body, false)));
  }

  public Object hashed(Object term, long steps) {
    return made(((Term) term).hashed(steps));
  }

  public void broadcast(Map<String, ?> fields) {
    packet = Optional.of(withQuery(fields));
  }

  public void unicast(String addressee, Map<String, ?> fields) {
    broadcast(fields);
    to = Optional.of(new NodeId(addressee));
  }

  public void accept(Map<String, ?> fields) {
    route = Optional.of(withQuery(fields));
  }

  public void reject(String check) {
    verdict = check;
  }

  public void ignore() {
    verdict = Reaction.IGNORED;
  }

  KnownReaction result() {
    return new KnownReaction(verdict, to, packet, List.of(), route, Optional.empty());
  }

  private Term made(Term term) {
    var unused = bytes.make(term, self(), keys);
    return term;
  }

  private SortedMap<String, Object> withQuery(Map<String, ?> fields) {
    SortedMap<String, Object> all = new TreeMap<>(query);
    fields.forEach(
        (name, value) -> all.put(name, name.equals("kind") ? value : plain(value, true)));
    return all;
  }

  /**
   * A user's value as hopcheck holds it. A name is a NodeId in a packet, and a String in a body.
   */
  static Object plain(Object value, boolean inPacket) {
    if (value instanceof List<?> items) {
      return items.stream().map(item -> plain(item, inPacket)).toList();
    } else if (value instanceof String || value instanceof NodeId) {
      return inPacket ? new NodeId(value.toString()) : value.toString();
    }
    return value instanceof Number number ? (Object) number.longValue() : value;
  }
}
