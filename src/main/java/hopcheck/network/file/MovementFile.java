package hopcheck.network.file;

import hopcheck.network.Movement;
import hopcheck.network.NodeId;
import hopcheck.network.Track;
import hopcheck.network.Vector;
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
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads an ns-2 movement file, as setdest, BonnMotion and SUMO write it, and SUMO's activity file.
 */
public final class MovementFile {
  /** The time of a command that is not scheduled, and so comes before those at time 0. */
  private static final double AT_ONCE = -1;

  private static final Pattern COMMAND =
      Pattern.compile(
          "\\$\\{?(?:::)?(?<array>\\w++)(?:\\((?<index>[^()\\s$]++)\\))?}? "
              + "(?:set (?<axis>[XYZ])_ \\S++|setdest(?:3[dD])?(?: \\S++){3,4}|(?<verb>start|stop))");

  /** Commands that move nothing. Those of $god_ give hop counts, which follow from the rest. */
  private static final Pattern IDLE =
      Pattern.compile(
          "(?s)(?:\\$god_?|\\[God instance]|create-god|puts|global"
              + "|\\S++ (?:set-dist|initial_node_pos|random-motion 0|color|label|shape|reset|run|halt)"
              + ")(?: .*)?");

  private static final Set<String> PROGRAMMING =
      Set.of("for", "foreach", "while", "if", "proc", "source");

  /**
   * A node's Tcl variable. For a plain one such as $n0, the array is "" and the index is its name.
   */
  private record NodeVariable(String array, String index) {}

  private record TrackChange(double time, NodeVariable node, Consumer<Track> action) {}

  private final List<TrackChange> changes = new ArrayList<>();
  private final Map<NodeVariable, Place> mentioned = new LinkedHashMap<>();
  private final Map<NodeVariable, Double> firstMoves = new HashMap<>();

  /** For each node, the axes that are set at the start, and whether it has a "start" or "stop". */
  private final Map<NodeVariable, Set<String>> given = new HashMap<>();

  /** The name of the array of nodes. SUMO's activity file says $g(7) for $node_(7). */
  private String nodeArray = "node_";

  private MovementFile() {}

  /**
   * Reads a file, whose lines may be in any order.
   *
   * @param activity SUMO's file of the times at which each vehicle starts and stops
   */
  public static Movement read(Source source, Optional<Source> activity, Consumer<String> notes) {
    MovementFile file = new MovementFile();
    Tcl.forEach(source, file::schedule);
    activity.ifPresent(other -> Tcl.forEach(other, file::schedule));
    if (file.mentioned.isEmpty()) {
      throw source.at(1, 1).error("this file places no node", "");
    }
    return file.play(notes);
  }

  /**
   * The activity file that SUMO's users keep beside a movement file: its name is the same, with
   * "activity" in place of "mobility".
   */
  public static Optional<Path> activityBeside(Path file) {
    String name = String.valueOf(file.getFileName());
    return Optional.of(file.resolveSibling(name.replace("mobility", "activity")))
        .filter(other -> name.contains("mobility") && Files.isRegularFile(other));
  }

  private void schedule(List<String> words, Place place) {
    if (words.size() > 3 && words.get(1).equals("at")) {
      double time = number(words.get(2), 0);
      String script = String.join(" ", words.subList(3, words.size()));
      Tcl.forEach(script, place, (inner, at) -> command(inner, time, at));
    } else {
      command(words, AT_ONCE, place);
    }
  }

  private void command(List<String> words, double time, Place place) {
    String text = String.join(" ", words);
    Matcher command = COMMAND.matcher(text);
    if (IDLE.matcher(text).matches()) {
      return;
    } else if (PROGRAMMING.contains(words.get(0)) || text.contains("[expr")) {
      throw new BadValue(
          "hopcheck does not run Tcl's loops, procedures or expressions",
          "have the script print each command with its numbers, and read that");
    } else if (!command.matches() || (command.group("verb") != null && !text.startsWith("$g("))) {
      throw new BadValue(
          "this is no line of an ns-2 movement file",
          "expected $node_(0) set X_ 10, or $ns_ at 2 \"$node_(0) setdest 20 30 1.5\"");
    } else if (command.group("verb") != null) {
      activity(
          new NodeVariable(nodeArray, command.group("index")), command.group("verb"), time, place);
      return;
    }
    NodeVariable node =
        command.group("index") == null
            ? new NodeVariable("", command.group("array"))
            : new NodeVariable(command.group("array"), command.group("index"));
    nodeArray = mentioned.isEmpty() ? node.array() : nodeArray;
    mentioned.putIfAbsent(node, place);
    if (command.group("axis") != null) {
      set(node, command.group("axis"), number(words.get(words.size() - 1), -1e8), time);
    } else {
      setdest(node, words.subList(2, words.size()), Math.max(0, time));
    }
  }

  private void activity(NodeVariable node, String verb, double time, Place place) {
    if (!given(node).add(verb)) {
      throw new BadValue("node " + node.index() + " has a time to " + verb + " already");
    }
    mentioned.putIfAbsent(node, place);
    double at = Math.max(0, time);
    changes.add(
        new TrackChange(
            at,
            node,
            verb.equals("start") ? track -> track.appearAt(at) : track -> track.vanishAt(at)));
  }

  private void set(NodeVariable node, String axis, double value, double time) {
    if (time <= 0) {
      given(node).add(axis);
    }
    double at = Math.max(0, time);
    Consumer<Track> jump =
        track -> {
          Vector here = track.at(at).position();
          // Files for flat ground repeat the height, which must not stop a node.
          if (!axis.equals("Z") || value != here.z()) {
            track.place(at, here.with(axis, value));
          }
        };
    // A position at time 0 comes before the moves at that time.
    changes.add(new TrackChange(time == 0 ? AT_ONCE / 2 : time, node, jump));
  }

  /**
   * Schedules a move. The numbers are x, y, perhaps z, and the speed. With no z the node keeps its
   * height.
   */
  private void setdest(NodeVariable node, List<String> numbers, double time) {
    List<Double> to =
        numbers.stream().limit(numbers.size() - 1L).map(text -> number(text, -1e8)).toList();
    double speed = number(numbers.get(to.size()), 0);
    firstMoves.merge(node, time, Math::min);
    Consumer<Track> move =
        track -> {
          double z = to.size() > 2 ? to.get(2) : track.at(time).position().z();
          track.moveTo(time, new Vector(to.get(0), to.get(1), z), speed);
        };
    changes.add(new TrackChange(time, node, move));
  }

  private Movement play(Consumer<String> notes) {
    Movement movement = new Movement();
    boolean indicesDiffer =
        mentioned.keySet().stream().map(NodeVariable::index).distinct().count() == mentioned.size();
    Map<NodeVariable, Track> tracks = new HashMap<>();
    mentioned.forEach(
        (node, place) -> {
          String name = indicesDiffer ? node.index() : node.array() + "(" + node.index() + ")";
          if (!given(node).containsAll(List.of("X", "Y"))) {
            throw place.error(
                "node " + name + " has no position at the start", "set its X_ and Y_");
          }
          try {
            tracks.put(node, movement.track(new NodeId(name)));
          } catch (BadValue e) {
            throw e.at(place);
          }
        });
    changes.sort(Comparator.comparingDouble(TrackChange::time));
    changes.forEach(
        change -> change.action().accept(Objects.requireNonNull(tracks.get(change.node()))));
    noteLateNodes(notes);
    return movement;
  }

  private void noteLateNodes(Consumer<String> notes) {
    double earliest = firstMoves.values().stream().min(Double::compare).orElse(0.0);
    List<NodeVariable> late =
        mentioned.keySet().stream()
            .filter(node -> firstMoves.getOrDefault(node, 0.0) > earliest)
            .filter(node -> !given(node).contains("start"))
            .toList();
    if (!late.isEmpty()) {
      notes.accept(
          "node %s first moves at %s%s, but relays from the start. SUMO's activity file says when a vehicle exists: name it as in with range 250m activity \"activity.tcl\""
              .formatted(
                  late.get(0).index(),
                  Dimension.TIME.print(
                      BigDecimal.valueOf(firstMoves.getOrDefault(late.get(0), 0.0))),
                  late.size() > 1 ? " (and is one of " + late.size() + " that are late)" : ""));
    }
  }

  private Set<String> given(NodeVariable node) {
    return given.computeIfAbsent(node, first -> new HashSet<>());
  }

  private static double number(String text, double least) {
    double number = Dimension.NUMBER.parse(text).doubleValue();
    if (number < least || number > 1e8) {
      throw new BadValue("expected a number from " + (long) least + " to 100000000, found " + text);
    }
    return number;
  }
}
