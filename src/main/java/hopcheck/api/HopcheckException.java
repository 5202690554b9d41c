package hopcheck.api;

/**
 * Bad input, or a run, a search or a game with no answer. The message is what the command would
 * print.
 */
public final class HopcheckException extends RuntimeException {
  HopcheckException(String message) {
    super(message);
  }
}
