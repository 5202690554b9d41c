package hopcheck.module;

/**
 * The type of a field of a packet or a fact: a name, an integer or a term, or a sequence of one.
 */
public record Type(Base base, boolean sequence) {
  public static final Type NAME = new Type(Base.NAME, false);
  public static final Type INT = new Type(Base.INT, false);
  public static final Type TERM = new Type(Base.TERM, false);

  /** The types that are no sequences. */
  public enum Base {
    NAME("Name"),
    INT("Int"),
    TERM("Term");

    private final String spelling;

    Base(String spelling) {
      this.spelling = spelling;
    }
  }

  /** The type as a module writes it. */
  @Override
  public String toString() {
    return sequence ? "Seq(" + base.spelling + ")" : base.spelling;
  }
}
