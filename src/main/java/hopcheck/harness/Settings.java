package hopcheck.harness;

import hopcheck.node.Checks;
import hopcheck.text.BadValue;
import java.util.Collection;
import java.util.Collections;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;

/** The settings that a scenario states, as written, and the checks that it switches off. */
public record Settings(SortedMap<String, String> stated, SortedSet<String> without) {
  public static final Settings DEFAULT = new Settings(new TreeMap<>(), new TreeSet<>());

  public Settings {
    stated = Collections.unmodifiableSortedMap(new TreeMap<>(stated));
    without = Collections.unmodifiableSortedSet(new TreeSet<>(without));
  }

  public <T> T get(Setting<T> setting) {
    return setting.parser().apply(stated.getOrDefault(setting.name(), setting.fallback()));
  }

  /** The value, if the scenario states one. */
  public <T> Optional<T> find(Setting<T> setting) {
    return Optional.ofNullable(stated.get(setting.name())).map(setting.parser());
  }

  /** Fails with a {@code BadValue} if the setting cannot have this value. */
  public Settings with(Setting<?> setting, String value) {
    var unused = setting.parser().apply(value);
    SortedMap<String, String> changed = new TreeMap<>(stated);
    changed.put(setting.name(), value);
    return new Settings(changed, without);
  }

  public Settings switchingOff(Collection<String> checks) {
    SortedSet<String> changed = new TreeSet<>(without);
    changed.addAll(checks);
    return new Settings(stated, changed);
  }

  public Checks checks() {
    return Checks.without(without);
  }

  /** The settings and checks that belong to this protocol, where a scenario has two. */
  public Settings of(Protocol protocol) {
    SortedMap<String, String> own = new TreeMap<>(stated);
    own.keySet().retainAll(protocol.vocabulary().settings().stream().map(Setting::name).toList());
    SortedSet<String> off = new TreeSet<>(without);
    off.retainAll(protocol.vocabulary().checks());
    return new Settings(own, off);
  }

  public Settings leavingOut(Setting<?> setting) {
    SortedMap<String, String> rest = new TreeMap<>(stated);
    rest.remove(setting.name());
    return new Settings(rest, without);
  }

  public boolean states(Setting<?> setting) {
    return stated.containsKey(setting.name());
  }

  /** Throws {@code BadValue} if the scenario states any of these settings, which have no effect. */
  public void refuse(String reason, String hint, Setting<?>... idle) {
    for (Setting<?> setting : idle) {
      if (states(setting)) {
        throw new BadValue("'" + setting.name() + "' " + reason, hint);
      }
    }
  }
}
