package hopcheck.result;

import hopcheck.text.BadValue;

/** The input is fine, but there is no answer. The message is meant for the user. */
public final class NoVerdict extends RuntimeException {
  private final transient Reason reason;

  public NoVerdict(Reason reason) {
    super(reason.text());
    this.reason = reason;
  }

  public NoVerdict(String failure) {
    this(new Reason.Failed(failure));
  }

  /** A model has refused a scenario that 'run' can play. */
  public static NoVerdict beyondModel(BadValue refusal) {
    String hint = refusal.hint().isEmpty() ? "" : " (" + refusal.hint() + ")";
    return new NoVerdict(new Reason.BeyondModel(refusal.getMessage() + hint));
  }

  public Reason reason() {
    return reason;
  }
}
