package hopcheck.network;

import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import hopcheck.text.Place;
import hopcheck.text.Source;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads an ns-2 movement file, as setdest, BonnMotion and SUMO write it. */
public final class MovementFile {
  private static final Pattern TIMED =
      Pattern.compile("\\$ns_?\\s+at\\s+(\\S+)\\s+\"\\s*(.*?)\\s*\"");
  private static final Pattern COMMAND =
      Pattern.compile(
          "\\$node_\\(([^()\\s]+)\\)\\s+(?:set\\s+([XYZ])_\\s+(\\S+)|setdest\\s+(\\S+)\\s+(\\S+)\\s+(\\S+))");

  /** A change to a node's track. Positions set before the run have the time -1, to sort first. */
  private record TrackChange(double time, DoubleConsumer action) {}

  private final Movement movement = new Movement();
  private final List<TrackChange> changes = new ArrayList<>();
  private final Set<String> placed = new HashSet<>();
  private final Map<String, Place> mentioned = new LinkedHashMap<>();

  private MovementFile() {}

  static boolean looksLike(Source source) {
    return source.text().lines().anyMatch(line -> line.stripLeading().startsWith("$node_("));
  }

  /** Reads a file, whose lines may be in any order. As in ns-2, the height Z_ has no effect. */
  public static Movement read(Source source) {
    MovementFile file = new MovementFile();
    int number = 0;
    for (String line : source.text().lines().toList()) {
      Place place = source.at(++number, 1);
      try {
        file.line(line.replaceFirst(";?\\s*(#.*)?$", "").strip(), place);
      } catch (BadValue e) {
        throw e.at(place);
      }
    }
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
    return file.movement;
  }

  private void line(String line, Place place) {
    Matcher timed = TIMED.matcher(line);
    double time = timed.matches() ? number(timed.group(1), 0) : -1;
    String text = time < 0 ? line : timed.group(2);
    // The $god_ lines tell ns-2 the hop counts, which follow from the rest.
    if (text.isEmpty() || text.contains("$god_") || text.startsWith("set god_")) {
      return;
    }
    Matcher command = COMMAND.matcher(text);
    if (!command.matches()) {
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
