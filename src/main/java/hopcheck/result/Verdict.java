package hopcheck.result;

/** What was found of a property. */
public enum Verdict {
  HOLDS,
  VIOLATED,
  UNKNOWN
}
