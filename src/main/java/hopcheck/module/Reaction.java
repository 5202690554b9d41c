package hopcheck.module;

import hopcheck.formula.Formula;
import hopcheck.module.Val.Fields;
import hopcheck.module.Val.Member;
import java.util.List;
import java.util.Optional;

/**
 * What a node does in one step, with each packet, fact and route under the condition that it
 * happens. They have been checked against the module's declarations, and have their query.
 *
 * @param verdict a string: "ok", "ignored" or the check that has failed
 * @param timers at most one, with the fields of its query, slot, note, after and fromStart
 * @param undefined when the module has no value for this step, and all else here means nothing
 */
public record Reaction(
    Val verdict,
    Formula rejects,
    List<Send> sends,
    List<Member<Fields>> facts,
    List<Member<Fields>> routes,
    List<Member<Fields>> timers,
    Formula undefined) {
  public static final String OK = "ok";
  public static final String IGNORED = "ignored";

  /** A packet for one node or, with no addressee, for all in range. At most one is sent. */
  public record Send(Formula when, Optional<Val> to, Fields packet) {}
}
