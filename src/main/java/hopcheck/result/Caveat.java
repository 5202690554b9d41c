package hopcheck.result;

import hopcheck.scenario.Scenario;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.time.Duration;
import java.util.List;

/** Something that makes a search's "holds" say less than it seems to. */
public sealed interface Caveat {
  /** The caveat for the user, as a clause that can follow "But". */
  String text();

  /** The gaps in a search whose caveat is a fixed text. */
  enum Unsearched implements Caveat {
    RESTORED_REPLY(
        "one adversary can disguise a reply and another restore it. With a lie in the request that takes 2 edits, so try 'edits 2' too"),
    HIDDEN_CHANNEL(
        "adversaries that do not collude could hide a credential in a name or a number that correct nodes pass on. No typed model has that, and 'can collude' covers it"),
    OTHER_ORDERS("an attack that needs another order of delivery would be missed: try 'fuzz' too"),

    REPAIR(
        "of 'repair on' the search covers one retry for each flow, and no route errors or routes that expire"),
    MADE_UP_QUERY(
        "adversaries used only the scenario's queries, as one of their own is slow to search here: --made-up-query adds it");

    private final String text;

    Unsearched(String text) {
      this.text = text;
    }

    @Override
    public String text() {
      return text;
    }
  }

  /** No run has put a property to the test. */
  record NothingToJudge(String property, String why) implements Caveat {
    @Override
    public String text() {
      return why + ", so " + property + " has nothing to judge";
    }
  }

  record CasesWithNoRoute(long cases) implements Caveat {
    @Override
    public String text() {
      return "in " + Words.count(cases, "case") + " no route can ever be accepted";
    }
  }

  record NoRouteBetween(String source, String target) implements Caveat {
    @Override
    public String text() {
      return "no route from %s to %s can ever be accepted".formatted(source, target);
    }
  }

  record IsolatedAdversary(String name) implements Caveat {
    public static List<Caveat> in(Scenario scenario) {
      return scenario.isolatedAdversaries().stream()
          .<Caveat>map(node -> new IsolatedAdversary(scenario.network().format(node)))
          .toList();
    }

    @Override
    public String text() {
      return "adversary " + name + " can neither hear nor reach anyone, as it has no working link";
    }
  }

  /** A scenario's own properties were judged within TLC's edits. */
  record OtherEdits(List<String> properties) implements Caveat {
    @Override
    public String text() {
      return "TLC's edits and lies are chosen for the protocol's properties, so %s could still fail with others, or with more: try 'fuzz' too"
          .formatted(Words.list(properties, "or"));
    }
  }

  /** A scenario's own properties were judged on routes of up to so many hops. */
  record LongerRoutes(List<String> properties, int hops) implements Caveat {
    @Override
    public String text() {
      return "%s could still fail on a route with more than %s (--max-hops) or with a second made-up name"
          .formatted(Words.list(properties, "or"), Words.count(hops, "hop"));
    }
  }

  record SampledTimes(Duration stride) implements Caveat {
    @Override
    public String text() {
      return "an adversary's times are sampled, %s apart. An attack that needs a finer timing would be missed: try 'fuzz' too"
          .formatted(Dimension.TIME.print(Dimension.seconds(stride)));
    }
  }

  record OneDraw(String drawn, long seed) implements Caveat {
    @Override
    public String text() {
      return "the search covers only the " + drawn + " that seed " + seed + " draws";
    }
  }

  record ScriptFailed(String why) implements Caveat {
    @Override
    public String text() {
      return "the scenario's own script could not be played: " + why;
    }
  }

  /** What the scenario's own run has measured of a property that holds. */
  record InOwnRun(String measured) implements Caveat {
    @Override
    public String text() {
      return "in the scenario's own run " + measured;
    }
  }

  /** A caveat of one protocol, in its own words. */
  record OfModel(String text) implements Caveat {}
}
