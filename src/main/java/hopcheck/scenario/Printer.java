package hopcheck.scenario;

import hopcheck.harness.Edit;
import hopcheck.harness.Protocol;
import hopcheck.harness.Settings;
import hopcheck.harness.Step;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.network.Spreads;
import hopcheck.scenario.grammar.HopLexer;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.antlr.v4.runtime.Token;

/** Writes a scenario as text that reads back as an equal scenario. */
public final class Printer {
  private static final String INDENT = "  ";

  private final Scenario scenario;
  private final Network network;

  public Printer(Scenario scenario) {
    this.scenario = scenario;
    this.network = scenario.network();
  }

  /** The text of the scenario, for a file in this folder. The paths in it are relative to that. */
  public String print(Path folder) {
    Set<Scenario.Timed> implied = Set.copyOf(scenario.topology().changes());
    List<String> heading = new ArrayList<>();
    if (!scenario.title().isEmpty()) {
      heading.add("title " + quoted(scenario.title()));
    }
    if (scenario.seed() != Scenario.DEFAULT_SEED) {
      heading.add("seed " + scenario.seed());
    }
    List<List<String>> sections = new ArrayList<>();
    sections.add(heading);
    sections.add(List.of(topology(scenario.topology(), folder)));
    sections.add(each(scenario.protocol().parts(), part -> protocol(part, folder)));
    sections.add(each(scenario.adversaries(), this::adversary));
    sections.add(
        scenario.timeline().stream().filter(e -> !implied.contains(e)).map(this::timed).toList());
    sections.add(each(scenario.data(), this::send));
    scenario
        .steps()
        .ifPresent(steps -> sections.add(List.of("steps" + tall(each(steps, this::step)))));
    sections.add(
        each(
            scenario.ownProperties().stream()
                .filter(own -> own.forbiddenRoute().isEmpty())
                .toList(),
            own -> "property " + own.name() + " { " + expression(own.condition()) + " }"));
    sections.add(each(scenario.expectations(), e -> "expect " + expectation(e)));
    sections.removeIf(List::isEmpty);
    return String.join("\n\n", each(sections, lines -> String.join("\n", lines))) + "\n";
  }

  private String send(Scenario.Data data) {
    return at(data.time())
        + "send "
        + link(data.ends(), false)
        + data.flow().map(Flow::words).orElse("");
  }

  private static <T> List<String> each(List<T> items, Function<T, String> print) {
    return items.stream().map(print).toList();
  }

  public String expectation(Expectation expectation) {
    if (expectation instanceof Expectation.OfProperty verdict) {
      Optional<List<NodeId>> forbidden = scenario.routeForbiddenBy(verdict.property());
      if (forbidden.isPresent()) {
        List<NodeId> path = forbidden.get();
        return verdict.holds()
            ? verdict.property()
            : path.isEmpty() ? "routes > 0" : expectation(new Expectation.HasRoute(path));
      }
      return verdict.property() + (verdict.holds() ? " holds" : " violated");
    } else if (expectation instanceof Expectation.HasRoute route) {
      return "route " + nodes(route.path(), " -- ");
    } else if (expectation instanceof Expectation.Rejects rejects) {
      return "%s rejects %s by %s"
          .formatted(node(rejects.node()), rejects.kind().name(), rejects.check());
    } else if (expectation instanceof Expectation.Compares compares) {
      Figure figure = compares.figure();
      return String.join(
          " ", figure.name(), compares.comparison(), figure.dimension().print(compares.value()));
    }
    List<NodeId> path = ((Expectation.NoRoute) expectation).path();
    return path.isEmpty() ? "no route" : "no route " + nodes(path, " -- ");
  }

  public String step(Step step) {
    if (step instanceof Step.Discover discovery) {
      return node(discovery.source()) + " discovers " + node(discovery.target());
    } else if (step instanceof Step.LinkChange change) {
      return "link " + link(change.arc(), change.twoWay()) + (change.up() ? " up" : " down");
    } else if (step instanceof Step.Delivery delivery) {
      String verb = delivery.lost() ? " loses " : " receives ";
      Arc arc = delivery.arc();
      return node(arc.to()) + verb + delivery.kind().name() + " from " + node(arc.from());
    } else if (step instanceof Step.Action action) {
      return action.actor().map(actor -> node(actor) + " ").orElse("")
          + action.verb()
          + packet(List.of(), plain(action.details()));
    } else if (step instanceof Step.Wake wake) {
      return node(wake.node()) + " wakes";
    } else if (step instanceof Step.Tick tick) {
      return "at " + time(tick.time());
    }
    Step.Send send = (Step.Send) step;
    return node(send.node())
        + " sends "
        + send.kind().name()
        + send.as().map(other -> " as " + node(other)).orElse("")
        + packet(send.to(), plain(send.edits()));
  }

  /** A sentence for each flow and for each of the adversaries' rules. */
  public List<String> rules() {
    List<String> sentences = new ArrayList<>();
    scenario
        .data()
        .forEach(data -> sentences.add("Data is sent " + link(data.ends(), false) + "."));
    for (Adversary m : scenario.adversaries()) {
      m.rules().forEach(r -> sentences.add(node(m.id()) + " follows its rule: " + rule(r) + "."));
    }
    return sentences;
  }

  /** The links of a small network on one line, each with the attributes that not all share. */
  public String links() {
    List<List<String>> stated =
        network.links().stream().map(l -> NetworkPrinter.attributes(l.attributes())).toList();
    List<String> links = new ArrayList<>();
    for (Network.Link link : network.links()) {
      List<String> words = new ArrayList<>(NetworkPrinter.attributes(link.attributes()));
      words.removeIf(attribute -> stated.stream().allMatch(all -> all.contains(attribute)));
      words.add(0, link(link.arc(), link.twoWay()));
      links.add(String.join(" ", words));
    }
    return String.join(", ", links);
  }

  private String topology(Topology topology, Path folder) {
    if (topology instanceof Topology.Moving moving) {
      return (topology(moving.still(), folder) + "\n" + moving.statement()).strip();
    } else if (topology instanceof Topology.FromFile from) {
      return "network from "
          + path(from.file(), folder)
          + (from.ends().isEmpty()
              ? ""
              : " ends " + String.join(", ", each(from.ends(), Printer::quoted)))
          + (from.directed() ? " directed" : "")
          + from.range().map(range -> " with range " + Dimension.LENGTH.print(range)).orElse("")
          + from.activity().map(file -> " activity " + path(file, folder)).orElse("")
          + wide(
              Stream.concat(
                      NetworkPrinter.attributes(from.defaults()).stream(),
                      spreads(new Spreads(List.of(), from.lossFromReliability())).stream())
                  .toList());
    } else if (topology instanceof Topology.Every every) {
      List<String> block = spreads(every.attributes());
      if (every.anyMetric()) {
        block.set(0, "metric any");
      }
      String sized =
          "every connected network of "
              + (every.orFewer() ? "up to " : "")
              + every.size()
              + " nodes";
      return (every.anySize() ? "every network" : sized) + wide(block);
    } else if (topology instanceof Topology.Generated generated) {
      return "network " + generated.shape().words() + wide(spreads(generated.attributes()));
    }
    return NetworkPrinter.statement(network);
  }

  private static List<String> spreads(Spreads spreads) {
    List<String> lines = new ArrayList<>();
    for (var spread : spreads.stated()) {
      List<String> values = each(spread.values(), spread.attribute().dimension()::print);
      lines.add(
          Words.of(spread.attribute())
              + " "
              + String.join(spread.range() ? " to " : " or ", values));
    }
    if (spreads.lossFromReliability()) {
      lines.add("loss from reliability");
    }
    return lines;
  }

  private String protocol(Protocol protocol, Path folder) {
    Settings settings = scenario.settings().of(protocol);
    List<String> lines = new ArrayList<>();
    for (Map.Entry<String, String> setting : settings.stated().entrySet()) {
      List<String> words = each(List.of(setting.getValue().split(" ", -1)), Printer::word);
      lines.add(setting.getKey() + " " + String.join(" ", words));
    }
    settings.without().forEach(check -> lines.add("without " + check));
    return "protocol "
        + protocol.files().stream()
            .findFirst()
            .map(file -> "from " + path(file, folder))
            .orElse(protocol.vocabulary().name())
        + wide(lines);
  }

  private String adversary(Adversary adversary) {
    List<String> lines = new ArrayList<>();
    adversary.powers().forEach(power -> lines.add("can " + Words.of(power)));
    if (!adversary.identities().isEmpty()) {
      lines.add("identities " + nodes(adversary.identities(), ", "));
    }
    if (adversary.strict()) {
      lines.add(Adversary.INDEPENDENCE + " strict");
    }
    adversary.limits().forEach((name, limit) -> lines.add(name + " " + limit));
    adversary.rules().forEach(rule -> lines.add(rule(rule)));
    return "adversary "
        + adversary.node().map(this::node).orElse("at any node")
        + (adversary.rules().isEmpty() ? wide(lines) : tall(lines));
  }

  public String rule(Rule rule) {
    return trigger(rule.trigger()) + wide(rule.actions().stream().map(this::action).toList());
  }

  public String trigger(Rule.Trigger trigger) {
    if (trigger instanceof Rule.OnPacket on) {
      return "on "
          + (on.copies() == Rule.Copies.TAKEN_UP ? "" : Words.of(on.copies()) + " ")
          + on.kind().name()
          + on.from().map(sender -> " from " + node(sender)).orElse("")
          + (on.after().isZero() ? "" : " after " + time(on.after()))
          + on.until().map(end -> " until " + time(end)).orElse("")
          + on.where().map(condition -> " where " + expression(condition)).orElse("");
    }
    return "at " + time(((Rule.AtTime) trigger).time());
  }

  public String action(Rule.Action action) {
    if (action instanceof Rule.Delay delay) {
      return "delay " + time(delay.time());
    } else if (action instanceof Rule.Keep keep) {
      return "keep as " + keep.name();
    } else if (action instanceof Rule.Drop drop) {
      return (drop.isCertain() ? "drop" : "drop " + Dimension.FRACTION.print(drop.share()))
          + switch (drop.pretence()) {
            case NONE -> "";
            case DUPLICATE -> " send duplicate";
            default -> " pretend " + Words.of(drop.pretence());
          };
    }
    Rule.Send send = (Rule.Send) action;
    boolean namesKind = send.verb() == Rule.Verb.FORGE || send.verb() == Rule.Verb.REPLAY;
    return Words.of(send.verb())
        + (namesKind ? " " + send.kept().orElse(send.kind().name()) : "")
        + send.as().map(other -> " as " + node(other)).orElse("")
        + packet(send.to(), send.changes());
  }

  private String packet(List<NodeId> to, List<Rule.Change> changes) {
    return (to.isEmpty() ? "" : " to " + nodes(to, ", ")) + wide(each(changes, this::change));
  }

  private static List<Rule.Change> plain(List<Edit> edits) {
    return edits.stream().map(Rule.Change::new).toList();
  }

  private String change(Rule.Change change) {
    String field = change.edit().field();
    boolean nodes = scenario.vocabulary().holdsNodes(field);
    List<String> values =
        new ArrayList<>(
            each(change.edit().values(), value -> nodes ? node(new NodeId(value)) : word(value)));
    change.computed().forEach((place, value) -> values.set(place, "(" + expression(value) + ")"));
    return values.isEmpty() ? field : field + " " + String.join(", ", values);
  }

  private String expression(Expression expression) {
    return new ExpressionPrinter(scenario).print(expression);
  }

  private String timed(Scenario.Timed timed) {
    return at(timed.time())
        + (timed.event() instanceof Step.Discover discovery
            ? "discover " + link(new Arc(discovery.source(), discovery.target()), false)
            : step(timed.event()));
  }

  private static String at(Duration time) {
    return time.isZero() ? "" : "at " + time(time) + " ";
  }

  private String link(Arc arc, boolean twoWay) {
    return node(arc.from()) + (twoWay ? " -- " : " -> ") + node(arc.to());
  }

  private String nodes(List<NodeId> nodes, String separator) {
    return nodes.stream().map(this::node).collect(Collectors.joining(separator));
  }

  private String node(NodeId node) {
    return word(network.name(node));
  }

  static String time(Duration time) {
    return Dimension.TIME.print(Dimension.seconds(time));
  }

  static String word(String text) {
    List<Token> tokens = Syntax.tokens(text);
    boolean plain =
        tokens.size() == 1
            && tokens.get(0).getText().equals(text)
            && (tokens.get(0).getType() == HopLexer.WORD || text.matches("[a-zA-Z]+"));
    return plain ? text : quoted(text);
  }

  static String quoted(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    for (int c : text.codePoints().toArray()) {
      if (Character.isISOControl(c) || Character.getType(c) == Character.SURROGATE) {
        quoted.append("\\u").append(HexFormat.of().toHexDigits((char) c));
      } else {
        quoted.append(c == '"' || c == '\\' ? "\\" : "").appendCodePoint(c);
      }
    }
    return quoted.append('"').toString();
  }

  private static String wide(List<String> lines) {
    return lines.isEmpty() ? "" : " { " + String.join("; ", lines) + " }";
  }

  static String tall(List<String> lines) {
    return lines.stream()
        .map(line -> INDENT + line + "\n")
        .collect(Collectors.joining("", " {\n", "}"));
  }

  private static String path(Path file, Path folder) {
    // A path stays absolute if it shares only the root with the folder, so that the file can move.
    boolean related =
        file.getNameCount() > 0 && folder.startsWith(file.getRoot().resolve(file.getName(0)));
    return quoted((related ? folder.relativize(file) : file).toString().replace('\\', '/'));
  }
}
