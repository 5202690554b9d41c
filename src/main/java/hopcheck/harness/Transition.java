package hopcheck.harness;

import hopcheck.network.NodeId;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A step that has been taken, and what came of it.
 *
 * @param verdict {@link #OK}, {@link #IGNORED}, or the check that failed
 * @param received the frame that has arrived or been lost
 * @param audience the nodes in range of what was sent
 * @param remarks extra phrases for the story, in which %s stands for the received frame's sender
 * @param route the route that a source has accepted
 * @param violations for each property that is violated, why
 */
public record Transition(
    Step step,
    String verdict,
    Optional<Transmission<?>> received,
    List<Transmission<?>> sent,
    List<NodeId> audience,
    List<String> remarks,
    Optional<Route> route,
    Map<String, String> violations) {
  public static final String OK = "ok";
  public static final String IGNORED = "ignored";

  /** A step in which no frame arrives and none is sent. */
  public static Transition silent(Step step, Map<String, String> violations) {
    return new Transition(
        step, OK, Optional.empty(), List.of(), List.of(), List.of(), Optional.empty(), violations);
  }

  public boolean isRejection() {
    return !verdict.equals(OK) && !verdict.equals(IGNORED);
  }
}
