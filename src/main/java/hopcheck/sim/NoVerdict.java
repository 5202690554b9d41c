package hopcheck.sim;

/** The input is fine, but there is no answer. The message is meant for the user. */
public final class NoVerdict extends RuntimeException {
  public NoVerdict(String message) {
    super(message);
  }
}
