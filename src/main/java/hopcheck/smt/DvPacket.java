package hopcheck.smt;

import static hopcheck.smt.Term.and;

/**
 * A packet of module DvSrp, field for field.
 *
 * @param count NC, or in a reply RNC
 * @param limit MNC, or in a reply RL
 * @param hash HC or RHC
 * @param anchor MHC
 * @param element which element of its originator's chain it discloses, or 0 for none
 * @param id a reply's route identifier, with an index of 0
 */
record DvPacket(
    Term query,
    Term count,
    Term limit,
    Element hash,
    Element anchor,
    Term element,
    Signature signature,
    Mac mac,
    Element id)
    implements Discovery.Packet<DvPacket> {

  /** A node's so-manieth random number, hashed so many times. */
  record Element(Term owner, Term serial, Term index) {
    Term hasSeedOf(Element other) {
      return and(owner.is(other.owner), serial.is(other.serial));
    }

    Term is(Element other) {
      return and(hasSeedOf(other), index.is(other.index));
    }

    /** Operator Precedes: the other can be had by hashing this. */
    Term precedes(Element other) {
      return and(hasSeedOf(other), index.atMost(other.index));
    }

    /** Operator Hashed. */
    Element hashed(Term times) {
      return new Element(owner, serial, index.plus(times));
    }

    Element replacedIf(Term condition, Element other) {
      return new Element(
          condition.then(other.owner, owner),
          condition.then(other.serial, serial),
          condition.then(other.index, index));
    }
  }

  /**
   * The fields that a signature covers.
   *
   * @param genuine whether any key has made it. If not, the other fields mean nothing
   */
  record Signature(
      Term genuine, Term isRequest, Term query, Term limit, Element anchor, Term element) {
    Term is(Signature other) {
      return and(
          genuine.is(other.genuine),
          genuine.implies(
              and(
                  isRequest.is(other.isRequest),
                  query.is(other.query),
                  limit.is(other.limit),
                  anchor.is(other.anchor),
                  element.is(other.element))));
    }

    Signature onlyIf(Term condition) {
      return new Signature(condition, isRequest, query, limit, anchor, element);
    }
  }

  /** The fields that A or A' covers: the same ones, the signature, and perhaps the identifier. */
  record Mac(Signature header, Signature signature, Element id) {
    Term is(Mac other) {
      return and(
          header.is(other.header),
          header.genuine.implies(and(signature.is(other.signature), id.is(other.id))));
    }
  }

  @Override
  public Term is(DvPacket other) {
    return and(
        query.is(other.query),
        count.is(other.count),
        limit.is(other.limit),
        hash.is(other.hash),
        anchor.is(other.anchor),
        element.is(other.element),
        signature.is(other.signature),
        mac.is(other.mac),
        id.is(other.id));
  }

  /** Operator OnChain. */
  Term isOnChain() {
    return and(count.atMost(limit), hash.hashed(limit).is(anchor.hashed(count)));
  }

  /** Operator Advanced. */
  DvPacket advanced() {
    return new DvPacket(
        query,
        count.plus(1),
        limit,
        hash.hashed(count.sort.of(1)),
        anchor,
        element,
        signature,
        mac,
        id);
  }

  DvPacket with(Signature newSignature, Mac newMac) {
    return new DvPacket(query, count, limit, hash, anchor, element, newSignature, newMac, id);
  }

  DvPacket with(Element newHash, Element newId) {
    return new DvPacket(query, count, limit, newHash, anchor, element, signature, mac, newId);
  }
}
