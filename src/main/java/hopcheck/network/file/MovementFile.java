package hopcheck.network.file;

import hopcheck.network.Movement;
import hopcheck.network.NodeId;
import hopcheck.network.Track;
import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import hopcheck.text.Place;
import hopcheck.text.Source;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads an ns-2 movement file, as setdest, BonnMotion and SUMO write it, and SUMO's activity file.
 */
public final class MovementFile {
  private static final Pattern TIMED =
      Pattern.compile("\\$ns_?\\s+at\\s+(\\S+)\\s+\"\\s*(.*?)\\s*\"");
  private static final Pattern COMMAND =
      Pattern.compile(
          "\\$node_\\(([^()\\s]+)\\)\\s+(?:set\\s+([XYZ])_\\s+(\\S+)|setdest\\s+(\\S+)\\s+(\\S+)\\s+(\\S+))");
  private static final Pattern ACTIVITY = Pattern.compile("\\$g\\(([^()\\s]+)\\)\\s+(start|stop)");

  /** A change to a node's track. Positions set before the run have the time -1, to sort first. */
  private record TrackChange(double time, DoubleConsumer action) {}

  private final Movement movement = new Movement();
  private final List<TrackChange> changes = new ArrayList<>();
  private final Set<String> placed = new HashSet<>();
  private final Map<String, Place> mentioned = new LinkedHashMap<>();

  private final Map<String, Double> firstMoves = new HashMap<>();

  /** Each "start" or "stop" that has been read, followed by its node. */
  private final Set<String> activities = new HashSet<>();

  private MovementFile() {}

  /**
   * Reads a file, whose lines may be in any order. As in ns-2, the height Z_ has no effect.
   *
   * @param activity SUMO's file of the times at which each vehicle starts and stops
   */
  public static Movement read(Source source, Optional<Source> activity, Consumer<String> notes) {
    MovementFile file = new MovementFile();
    Lines.forEach(source, file::line);
    activity.ifPresent(other -> Lines.forEach(other, file::line));
    if (file.mentioned.isEmpty()) {
      throw source.at(1, 1).error("this file places no node", "");
    }
    file.mentioned.forEach(
        (node, place) -> {
          if (!file.placed.containsAll(List.of("X" + node, "Y" + node))) {
            throw place.error(
                "node " + node + " has no position at the start", "set its X_ and Y_");
          }
        });
    file.changes.stream()
        .sorted(Comparator.comparingDouble(TrackChange::time))
        .forEach(change -> change.action().accept(Math.max(0, change.time())));
    file.noteLateNodes(notes);
    return file.movement;
  }

  /**
   * The activity file that SUMO's users keep beside a movement file: its name has "activity" for
   * "mobility".
   */
  public static Optional<Path> activityBeside(Path file) {
    String name = String.valueOf(file.getFileName());
    return Optional.of(file.resolveSibling(name.replace("mobility", "activity")))
        .filter(other -> name.contains("mobility") && Files.isRegularFile(other));
  }

  private void noteLateNodes(Consumer<String> notes) {
    double earliest = firstMoves.values().stream().min(Double::compare).orElse(0.0);
    List<String> late =
        mentioned.keySet().stream()
            .filter(
                node ->
                    firstMoves.getOrDefault(node, 0.0) > earliest
                        && !activities.contains("start" + node))
            .toList();
    if (!late.isEmpty()) {
      notes.accept(
          "node %s first moves at %s%s, but relays from the start. SUMO's activity file says when a vehicle exists: name it as in with range 250m activity \"activity.tcl\""
              .formatted(
                  late.get(0),
                  Dimension.TIME.print(
                      BigDecimal.valueOf(firstMoves.getOrDefault(late.get(0), 0.0))),
                  late.size() > 1 ? " (and is one of " + late.size() + " that are late)" : ""));
    }
  }

  private void line(String line, Place place) {
    try {
      command(line.replaceFirst(";?\\s*(#.*)?$", ""), place);
    } catch (BadValue e) {
      throw e.at(place);
    }
  }

  private void activity(String node, String verb, double time, Place place) {
    if (!activities.add(verb + node)) {
      throw new BadValue("node " + node + " has a time to " + verb + " already");
    }
    mentioned.putIfAbsent(node, place);
    Track track = movement.track(new NodeId(node));
    if (verb.equals("start")) {
      track.appearAt(time);
    } else {
      track.vanishAt(time);
    }
  }

  private void command(String line, Place place) {
    Matcher timed = TIMED.matcher(line);
    double time = timed.matches() ? number(timed.group(1), 0) : -1;
    String text = time < 0 ? line : timed.group(2);
    // The $god_ lines tell ns-2 the hop counts, which follow from the rest.
    if (text.isEmpty() || text.contains("$god_") || text.startsWith("set god_")) {
      return;
    }
    Matcher activity = ACTIVITY.matcher(text);
    Matcher command = COMMAND.matcher(text);
    if (time >= 0 && activity.matches()) {
      activity(activity.group(1), activity.group(2), time, place);
      return;
    } else if (!command.matches()) {
      throw new BadValue(
          "this is no line of an ns-2 movement file",
          "expected $node_(0) set X_ 10, or $ns_ at 2 \"$node_(0) setdest 20 30 1.5\"");
    }
    mentioned.putIfAbsent(command.group(1), place);
    Track track = movement.track(new NodeId(command.group(1)));
    String axis = command.group(2);
    if (axis == null) {
      double x = number(command.group(4), -1e8);
      double y = number(command.group(5), -1e8);
      double speed = number(command.group(6), 0);
      firstMoves.merge(command.group(1), Math.max(0, time), Math::min);
      changes.add(new TrackChange(Math.max(0, time), at -> track.moveTo(at, x, y, speed)));
      return;
    }
    double value = number(command.group(3), -1e8);
    if (time <= 0) {
      placed.add(axis + command.group(1));
    }
    if (!axis.equals("Z")) {
      changes.add(
          new TrackChange(
              time == 0 ? -0.5 : time,
              at ->
                  track.place(
                      at,
                      axis.equals("X") ? value : track.at(at).x(),
                      axis.equals("Y") ? value : track.at(at).y())));
    }
  }

  private static double number(String text, double least) {
    double number = Dimension.NUMBER.parse(text).doubleValue();
    if (number < least || number > 1e8) {
      throw new BadValue("expected a number from " + (long) least + " to 100000000, found " + text);
    }
    return number;
  }
}
