package hopcheck.harness;

/** How an adversary counts a data packet that it drops, where the nodes count their traffic. */
public enum Pretence {
  NONE,
  FORWARDED,
  UNRECEIVED,
  /** As delivered to a colluding neighbour, which counts it too. */
  DELIVERED,
  /** It sends a copy of another packet in its place. */
  DUPLICATE
}
