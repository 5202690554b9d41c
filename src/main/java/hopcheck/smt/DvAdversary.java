package hopcheck.smt;

import static hopcheck.formula.Formula.FALSE;
import static hopcheck.formula.Formula.TRUE;
import static hopcheck.formula.Formula.and;
import static hopcheck.formula.Formula.exists;
import static hopcheck.formula.Formula.forAll;
import static hopcheck.formula.Formula.not;
import static hopcheck.formula.Formula.or;

import hopcheck.formula.Formula;
import hopcheck.network.NodeId;
import hopcheck.smt.DvPacket.Element;
import hopcheck.smt.DvPacket.Signature;
import java.util.ArrayList;
import java.util.List;

/** What an adversary in DV-SRP can read in the frames that it hears, and what it can send. */
record DvAdversary(DvSrp model) {
  /**
   * Operator Opened: the packet as node m reads it. Neighbours encrypt a reply's route identifier,
   * and in the hardened variant its hash too. An adversary that cannot decrypt those fields has
   * only values of its own in their place.
   */
  DvPacket opened(NodeId m, Transmission<DvPacket> frame) {
    DvPacket p = frame.packet;
    if (model.isCorrect(m) || frame.isRequest()) {
      return p;
    }
    Formula encrypted =
        not(
            exists(
                model.coalition(m),
                n -> or(frame.to.is(model.names.of(n)), frame.sender.is(model.names.of(n)))));
    return p.with(
        p.hash().replacedIf(and(encrypted, Formula.of(model.isHardened())), ownChain(m)),
        p.id().replacedIf(encrypted, ownChain(m)));
  }

  private Element ownChain(NodeId m) {
    return model.packets.element(model.names.of(m), model.packets.serials.of(0), 0);
  }

  /** An adversary can compute later elements of a hash chain that it knows, never earlier ones. */
  private Formula canHash(Transmission<DvPacket> own, Element x) {
    return or(
        ownChain(own.node).precedes(x),
        model.existsHeard(
            own, f -> or(opened(own.node, f).hash().precedes(x), f.packet.anchor().precedes(x))));
  }

  Formula canMake(Transmission<DvPacket> own) {
    DvPacket p = own.packet;
    Formula m = model.names.of(own.node);
    Signature s = p.signature();
    Signature covered = p.mac().header();
    Formula canDisclose =
        or(
            p.element().is(0),
            model.packets.originator(own).is(m),
            model.existsHeard(
                own,
                f -> and(p.element().atMost(f.packet.element()), model.origins.sameChain(f, own))));
    Formula hasSignature =
        or(
            not(s.genuine()),
            model.packets.originator(s.isRequest(), s.query()).is(m),
            model.existsHeard(own, f -> f.packet.signature().is(s)));
    Formula hasMac =
        or(
            not(covered.genuine()),
            model.queries.source(covered.query()).is(m),
            model.queries.target(covered.query()).is(m),
            model.existsHeard(own, f -> f.packet.mac().is(p.mac())));
    Formula hasId =
        own.isRequest()
            ? TRUE
            : or(
                p.id().owner().is(m),
                model.existsHeard(
                    own, f -> f.isRequest() ? FALSE : opened(own.node, f).id().is(p.id())));
    List<Formula> numbers = List.of(p.count(), p.limit(), p.hash().index(), p.anchor().index());
    return and(
        and(canHash(own, p.hash()), canHash(own, p.anchor()), canDisclose),
        and(hasSignature, hasMac, hasId),
        forAll(numbers, number -> number.atMost(2L * model.maxNodes)),
        p.element().atMost(model.mostSerials),
        model.packets.isWellTyped(p));
  }

  /**
   * A script can make a signature or an authenticator with an adversary's key only for the packet
   * that carries it. If it signs a request, the hop limit must be the 'max-nodes' setting.
   */
  Formula isExpressible(Transmission<DvPacket> frame) {
    Signature s = frame.packet.signature();
    Signature covered = frame.packet.mac().header();
    Formula ownSignature =
        and(s.genuine(), model.isAdversary(model.packets.originator(s.isRequest(), s.query())));
    Formula ownMac =
        and(
            covered.genuine(),
            or(
                model.isAdversary(model.queries.source(covered.query())),
                model.isAdversary(model.queries.target(covered.query()))));
    return and(
        ownSignature.implies(
            and(
                model.packets.isSigned(frame),
                s.isRequest().implies(s.limit().is(model.maxNodes)))),
        ownMac.implies(model.packets.isAuthentic(frame.kind, frame.packet)));
  }

  /** Prefers a packet that is close to what its originator would send, with small counts. */
  List<Formula> preferences(Transmission<DvPacket> frame) {
    DvPacket p = frame.packet;
    Formula originator = model.packets.originator(frame);
    List<Formula> preferences =
        new ArrayList<>(
            List.of(
                model.packets.isAuthentic(frame.kind, p),
                not(p.mac().header().genuine()),
                model.packets.isSigned(frame),
                not(p.signature().genuine()),
                p.isOnChain(),
                p.anchor().owner().is(originator),
                p.anchor().index().is(p.limit()),
                frame.isRequest() ? p.limit().is(model.maxNodes) : p.id().hasSeedOf(p.anchor()),
                not(p.count().is(0))));
    for (int most = 1; most <= Math.min(model.maxNodes, model.nodes().size()); most++) {
      preferences.add(p.count().atMost(most));
      preferences.add(frame.isRequest() ? TRUE : p.limit().atMost(most));
    }
    return preferences;
  }
}
