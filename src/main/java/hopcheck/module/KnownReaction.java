package hopcheck.module;

import hopcheck.formula.Solution;
import hopcheck.network.NodeId;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;

/** A {@link Reaction} with nothing unknown in it, as plain Java. */
public record KnownReaction(
    String verdict,
    Optional<NodeId> to,
    Optional<SortedMap<String, Object>> packet,
    List<SortedMap<String, Object>> facts,
    Optional<SortedMap<String, Object>> route,
    Optional<SortedMap<String, Object>> timer) {

  public static KnownReaction of(Reaction reaction) {
    Symbols.Reader reader = reader();
    Optional<Reaction.Send> send = reaction.sends().stream().findFirst();
    return new KnownReaction(
        reaction.verdict().string(),
        send.flatMap(Reaction.Send::to).map(to -> (NodeId) reader.read(to)),
        send.map(one -> reader.fields(one.packet())),
        read(reaction.facts()),
        read(reaction.routes()).stream().findFirst(),
        read(reaction.timers()).stream().findFirst());
  }

  /** Known records as plain Java. */
  public static List<SortedMap<String, Object>> read(List<Val.Member<Val.Fields>> records) {
    return records.stream().map(one -> reader().fields(one.value())).toList();
  }

  public static Symbols.Reader reader() {
    return new Symbols(List.of()).reader(Solution.OF_CONSTANTS);
  }

  public boolean rejects() {
    return !verdict.equals(Reaction.OK) && !verdict.equals(Reaction.IGNORED);
  }
}
