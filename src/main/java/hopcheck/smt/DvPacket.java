package hopcheck.smt;

import static hopcheck.formula.Formula.and;

import hopcheck.formula.Formula;

/**
 * A packet of DV-SRP, with the fields that it has in module DvSrp. The paper's names are in
 * brackets.
 *
 * @param count how many nodes the packet has crossed (NC, or RNC in a reply)
 * @param limit the most nodes for a request (MNC), or the nodes on a reply's route (RL)
 * @param hash a random number, hashed once for each node counted (HC or RHC)
 * @param anchor the same number, hashed as often as the limit says (MHC)
 * @param element which element of its originator's chain it discloses, or 0 for none
 * @param id a reply's route identifier, with an index of 0
 */
record DvPacket(
    Formula query,
    Formula count,
    Formula limit,
    Element hash,
    Element anchor,
    Formula element,
    Signature signature,
    Mac mac,
    Element id)
    implements Discovery.Packet<DvPacket> {

  /** A hash value: the owner's random number with this serial, hashed {@code index} times. */
  record Element(Formula owner, Formula serial, Formula index) {
    Formula hasSeedOf(Element other) {
      return and(owner.is(other.owner), serial.is(other.serial));
    }

    Formula is(Element other) {
      return and(hasSeedOf(other), index.is(other.index));
    }

    /** Operator Precedes: hashing this value zero or more times gives the other. */
    Formula precedes(Element other) {
      return and(hasSeedOf(other), index.atMost(other.index));
    }

    Element hashed(Formula times) {
      return new Element(owner, serial, index.plus(times));
    }

    Element replacedIf(Formula condition, Element other) {
      return new Element(
          condition.then(other.owner, owner),
          condition.then(other.serial, serial),
          condition.then(other.index, index));
    }
  }

  /**
   * A signature, given by the fields that it covers.
   *
   * @param genuine whether it was made with a key. If not, the other fields mean nothing
   */
  record Signature(
      Formula genuine,
      Formula isRequest,
      Formula query,
      Formula limit,
      Element anchor,
      Formula element) {
    Formula is(Signature other) {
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

    Signature onlyIf(Formula condition) {
      return new Signature(condition, isRequest, query, limit, anchor, element);
    }
  }

  /** An end-to-end authenticator (A or A' in the paper), given by the fields that it covers. */
  record Mac(Signature header, Signature signature, Element id) {
    Formula is(Mac other) {
      return and(
          header.is(other.header),
          header.genuine.implies(and(signature.is(other.signature), id.is(other.id))));
    }
  }

  @Override
  public Formula is(DvPacket other) {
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

  /** Operator OnChain: hashing the hash limit - count more times gives the anchor. */
  Formula isOnChain() {
    return and(count.atMost(limit), hash.hashed(limit).is(anchor.hashed(count)));
  }

  /** Operator Advanced: the packet as a relay sends it on, counted and hashed once more. */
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
