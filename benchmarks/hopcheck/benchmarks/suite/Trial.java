package hopcheck.benchmarks.suite;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One benchmark method, such as Games.online, with a value for each of its parameters. */
record Trial(String method, Map<String, String> parameters) {
  static Trial of(String method, String... namesAndValues) {
    Map<String, String> parameters = new TreeMap<>();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      parameters.put(namesAndValues[i], namesAndValues[i + 1]);
    }
    return new Trial(method, parameters);
  }

  /** A figure: this trial's time, beside that of the fastest of some others. */
  Figure beside(Trial... peers) {
    return new Figure(Stream.concat(Stream.of(this), Stream.of(peers)).toList(), 24);
  }

  /**
   * One cell of a table.
   *
   * @param trials the subject, and then its peers
   * @param rounds how often each takes its turn
   */
  record Figure(List<Trial> trials, int rounds) {
    /** For a figure whose turns are long. */
    Figure in(int fewerRounds) {
      return new Figure(trials, fewerRounds);
    }

    /** The same in every run and checkout, so that runs can be compared. */
    String name() {
      Trial subject = trials.get(0);
      return subject.method()
          + subject.parameters().values().stream()
              .map(value -> " " + Markdown.shown(value))
              .collect(Collectors.joining())
          + trials.stream()
              .skip(1)
              .limit(1)
              .map(peer -> ", beside " + (trials.size() > 2 ? "the fastest peer" : peer.method()))
              .collect(Collectors.joining());
    }
  }
}
