package hopcheck.harness;

import hopcheck.node.PacketKind;
import hopcheck.text.Words;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * The words that a protocol adds to the scenario language.
 *
 * @param checks the reasons to reject a packet that a scenario can switch off
 * @param guards the reasons to reject that cannot be switched off, as a node could not go on
 *     without them
 * @param fields what an adversary can edit in a packet
 */
public record Vocabulary(
    String name,
    List<Setting<?>> settings,
    List<String> checks,
    List<String> guards,
    List<String> properties,
    List<PacketKind> packets,
    List<Field> fields) {
  /** The packets of a protocol that discovers routes. */
  public static final List<PacketKind> DISCOVERY = List.of(PacketKind.REQUEST, PacketKind.REPLY);

  public PacketKind packet(String word) {
    List<String> names = packets.stream().map(kind -> Words.lower(kind.name())).toList();
    return packets.get(names.indexOf(Words.choose("packet", word, names)));
  }

  /**
   * How a scenario spells a name from a TLA+ module: in lower case, and with hyphens for
   * underscores if the protocol has a property of that spelling.
   */
  public String spelling(String word) {
    String lower = Words.lower(word);
    return properties.contains(lower.replace('_', '-')) && !properties.contains(lower)
        ? lower.replace('_', '-')
        : lower;
  }

  /** Every reason to reject a packet. */
  public List<String> reasons() {
    return Stream.concat(checks.stream(), guards.stream()).toList();
  }

  /** The names of the fields, those that hold nodes first. */
  public List<String> fieldNames() {
    return fields.stream()
        .sorted(Comparator.comparing(field -> !field.holdsNodes()))
        .map(Field::name)
        .toList();
  }

  public Field field(String name) {
    return fields.stream().filter(field -> field.name().equals(name)).findFirst().orElseThrow();
  }

  public boolean holdsNodes(String fieldName) {
    return fields.stream().anyMatch(field -> field.name().equals(fieldName) && field.holdsNodes());
  }
}
