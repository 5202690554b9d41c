package hopcheck.protocol.conservation;

/** The parts of the scheme that a scenario can switch off. */
public enum Check {
  /** Advertisements are signed, and so are the neighbours' counters that they quote. */
  ADVERT_SIGNATURE,
  /** A node has sent on as much as it was given to forward. */
  NODE_BALANCE,
  /** The two ends of a link have counted the same traffic on it, within a bound. */
  LINK_BALANCE,
  /** A link's bound has room for the packets that are under way. */
  SLACK,
  /** The slack is only for recent traffic, as a queue drains in a known time. */
  DRAIN,
  /** A neighbour that has had traffic does not stay silent about it. */
  SILENCE
}
