package hopcheck.protocol;

import hopcheck.text.Words;
import java.util.List;
import java.util.stream.Stream;

/**
 * The words that a protocol adds to the scenario language.
 *
 * @param checks the reasons to reject a packet that a scenario can switch off
 * @param guards the reasons that it cannot, as the node could not go on
 * @param nodeFields the packet fields whose values are nodes
 * @param otherFields the other packet fields that an adversary can edit
 */
public record Vocabulary(
    String name,
    List<Setting<?>> settings,
    List<String> checks,
    List<String> guards,
    List<String> properties,
    List<PacketKind> packets,
    List<String> nodeFields,
    List<String> otherFields) {

  public PacketKind packet(String word) {
    List<String> names = packets.stream().map(PacketKind::name).toList();
    return packets.get(names.indexOf(Words.choose("packet", word, names)));
  }

  /** Every reason to reject a packet. */
  public List<String> reasons() {
    return Stream.concat(checks.stream(), guards.stream()).toList();
  }
}
