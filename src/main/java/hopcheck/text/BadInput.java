package hopcheck.text;

import java.util.List;
import java.util.stream.Collectors;

/** Input that cannot be used. The message is complete and meant for the user. */
public final class BadInput extends RuntimeException {
  public BadInput(String message) {
    super(message);
  }

  public BadInput(List<BadInput> problems) {
    super(problems.stream().map(BadInput::getMessage).collect(Collectors.joining("\n")));
  }
}
