package hopcheck.node;

/**
 * Which version of a protocol runs: the paper with its misprints corrected, or that with the least
 * change that stops the known attacks.
 */
public enum Variant {
  PUBLISHED,
  HARDENED
}
