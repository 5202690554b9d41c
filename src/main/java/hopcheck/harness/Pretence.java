package hopcheck.harness;

/** How an adversary counts a data packet that it drops, where the nodes count their traffic. */
public enum Pretence {
  NONE,
  FORWARDED,
  UNRECEIVED,
  /** The dropper counts the packet as delivered to a colluding neighbour, which counts it too. */
  DELIVERED,
  /** The dropper sends a copy of another packet in place of the dropped one. */
  DUPLICATE
}
