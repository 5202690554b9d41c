package hopcheck.protocol.baseline;

/** AODV, and two ways to secure it. docs/baselines.md says what each leaves out. */
public enum Scheme {
  /** AODV counts hops, and authenticates nothing. */
  AODV,
  /** The originator signs, and a hash chain keeps the count from falling. */
  S_AODV,
  /** The originator and the latest relay sign, and nothing is counted. */
  ARAN;

  /** The checks that the secure schemes add. */
  public enum Check {
    HASH_CHAIN,
    SIGNATURE,
    RELAY_SIGNATURE
  }

  public boolean counts() {
    return this != ARAN;
  }

  public boolean has(Check check) {
    return switch (check) {
      case HASH_CHAIN -> this == S_AODV;
      case SIGNATURE -> this != AODV;
      case RELAY_SIGNATURE -> this == ARAN;
    };
  }
}
