package hopcheck.cli;

import java.util.Optional;

/** The exit codes, from best to worst. With several files, the worst one counts. */
enum Status {
  OK(0),
  NOT_MET(1),
  NO_VERDICT(3),
  BAD_INPUT(2);

  final int code;

  Status(int code) {
    this.code = code;
  }

  static Status of(boolean ok) {
    return ok ? OK : NOT_MET;
  }

  static Status of(boolean ok, Optional<?> noVerdict) {
    return noVerdict.isPresent() ? NO_VERDICT : of(ok);
  }

  Status worse(Status other) {
    return compareTo(other) >= 0 ? this : other;
  }
}
