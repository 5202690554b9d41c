package hopcheck.result;

import hopcheck.network.NodeId;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/**
 * One event of a run's log.
 *
 * @param time empty in a run that keeps no time
 * @param node empty for an event of the whole network, such as a link's failure
 * @param event one word for the kind of event
 * @param text the event in words, with the node as their subject
 * @param details the same facts for a program, as strings, numbers, lists and maps
 */
public record LogEntry(
    Optional<Duration> time,
    Optional<NodeId> node,
    String event,
    String text,
    Map<String, ?> details) {}
