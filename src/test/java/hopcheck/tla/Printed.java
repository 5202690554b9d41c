package hopcheck.tla;

import java.util.HashSet;
import java.util.Set;

/** Collects what a model prints. */
final class Printed implements Tlc.Listener {
  final Set<String> values = new HashSet<>();

  @Override
  public void printed(String value) {
    values.add(value);
  }

  @Override
  public String progress() {
    return "";
  }
}
