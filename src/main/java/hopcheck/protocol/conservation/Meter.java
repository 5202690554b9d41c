package hopcheck.protocol.conservation;

/** Section 3.4: the six counters of one link, since they were last read. */
public final class Meter {
  private long sOut;
  private long oOut;
  private long iOut;
  private long dIn;
  private long iIn;
  private long oIn;

  /**
   * Operator Out: counts a packet that is sent. The first hop is from the packet's source, and the
   * last is to its destination.
   */
  public void sent(int amount, boolean first, boolean last) {
    sOut += first ? amount : 0;
    oOut += first ? 0 : amount;
    iOut += last ? 0 : amount;
  }

  /** Operator In: counts a packet that has arrived. */
  void received(int amount, boolean first, boolean last) {
    dIn += last ? amount : 0;
    iIn += last ? 0 : amount;
    oIn += first ? 0 : amount;
  }

  public Counters peek() {
    return new Counters(sOut, oOut, iOut, dIn, iIn, oIn);
  }

  public Counters readAndReset() {
    Counters counted = peek();
    sOut = oOut = iOut = dIn = iIn = oIn = 0;
    return counted;
  }
}
