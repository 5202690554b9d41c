package hopcheck.text;

/** Bad input found by code that does not know its position in the file. The caller adds that. */
public final class BadValue extends RuntimeException {
  private final String hint;

  public BadValue(String message) {
    this(message, "");
  }

  public BadValue(String message, String hint) {
    super(message);
    this.hint = hint;
  }

  public String hint() {
    return hint;
  }

  public BadInput at(Place place) {
    return place.error(String.valueOf(getMessage()), hint);
  }

  /** Attributes the fault to a command-line option or to a whole file. */
  public BadInput in(String origin) {
    return new BadInput(
        origin
            + ": error: "
            + Place.brief(String.valueOf(getMessage()))
            + (hint.isEmpty() ? "" : "\n  hint: " + Place.brief(hint)));
  }
}
