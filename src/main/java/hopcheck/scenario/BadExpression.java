package hopcheck.scenario;

import hopcheck.text.BadInput;
import hopcheck.text.BadValue;
import hopcheck.text.Place;

/**
 * An expression has failed while a scenario was being played, as by a division by zero. It is not a
 * {@code BadValue}, because a search takes that for an impossible step and would skip it silently.
 */
public final class BadExpression extends RuntimeException {
  public BadExpression(String message) {
    super(message);
  }

  public BadInput in(String file) {
    return new BadValue(Place.printable(String.valueOf(getMessage()))).in(file);
  }
}
