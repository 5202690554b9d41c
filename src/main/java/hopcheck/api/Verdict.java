package hopcheck.api;

/** A search's conclusion about one property. */
public enum Verdict {
  /** No run within the {@linkplain SearchResult#scope scope} violates it. */
  HOLDS,
  /** An {@linkplain SearchResult#attacks attack} violates it. */
  VIOLATED,
  /** No attack was found, but one may exist. The {@linkplain SearchResult#scope scope} says why. */
  UNKNOWN
}
