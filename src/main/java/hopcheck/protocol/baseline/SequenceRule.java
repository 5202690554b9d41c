package hopcheck.protocol.baseline;

/**
 * How an AODV destination sets its sequence number before it answers. RFC 3561 gives two rules.
 * They agree unless the number that a request asks for stems from a forgery.
 */
public enum SequenceRule {
  /** Section 6.6.1: the number goes up by one if just that is asked for, and otherwise stays. */
  INCREMENT,
  /** Section 6.1: the number goes up to whatever is asked for. */
  MAXIMUM;

  int answer(int own, int wanted) {
    return this == MAXIMUM || wanted == own + 1L ? Math.max(own, wanted) : own;
  }
}
