package hopcheck.node;

import hopcheck.text.Words;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A chain of named checks on one packet, which remembers the first that fails. A check is an enum
 * constant, and REPLY_MAC is called "reply-mac" in scenarios, in the TLA+ and in the output.
 * Nothing is computed for a check that is switched off, or that comes after a failure.
 */
public final class Checks {
  /** Makes only the checks that cannot be switched off. */
  public static final Checks GUARDS_ONLY = new Checks(check -> check instanceof Guard, null);

  private final Predicate<Enum<?>> isOn;
  private final @Nullable Enum<?> failed;

  private Checks(Predicate<Enum<?>> isOn, @Nullable Enum<?> failed) {
    this.isOn = isOn;
    this.failed = failed;
  }

  /** Makes every check but those with these names. */
  public static Checks without(Set<String> names) {
    return new Checks(check -> names.isEmpty() || !names.contains(Words.of(check)), null);
  }

  public boolean isOn(Enum<?> check) {
    return isOn.test(check);
  }

  /** Adds a check to the chain. Operator Fails in the TLA+. */
  public Checks require(Enum<?> check, BooleanSupplier passes) {
    return failed != null || !isOn(check) || passes.getAsBoolean() ? this : new Checks(isOn, check);
  }

  /** The name of the first check that has failed. */
  public Optional<String> failure() {
    return Optional.ofNullable(failed).map(Words::of);
  }

  /** Rejects the packet if a check has failed, and otherwise takes the action. */
  public <P> Effect<P> then(Supplier<Effect<P>> action) {
    return failed == null ? action.get() : Effect.reject(failed);
  }
}
