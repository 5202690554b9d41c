package hopcheck.harness.srp;

import hopcheck.crypto.Bytes;
import hopcheck.harness.Credentials;
import hopcheck.harness.Field;
import hopcheck.harness.Frame;
import hopcheck.harness.Rejection;
import hopcheck.harness.Schema;
import hopcheck.harness.Value;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.Node;
import hopcheck.node.SourceRoute;
import hopcheck.protocol.srpqos.Claim;
import hopcheck.protocol.srpqos.Message;
import hopcheck.protocol.srpqos.Parameters;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** The schema of SRP-QoS's packets. */
final class SrpQosSchema extends SourceRouteSchema<Message> {
  /** The edit that sets only the adversary's own entry in a packet's list of metrics. */
  static final Field OWN_METRIC = new Field("metric", Field.Form.ENTRY);

  static final List<Field> FIELDS =
      Field.afterQuery(
          new Field("nodes", Field.Form.NODES),
          new Field("metrics", Field.Form.QUANTITIES),
          OWN_METRIC,
          new Field(MAC, Field.Form.CREDENTIAL));

  private final LinkMetrics metrics;
  private final Parameters parameters;

  SrpQosSchema(Network network, long seed, Parameters parameters, LinkMetrics metrics) {
    super(network, seed, "nodes", "metrics");
    this.metrics = metrics;
    this.parameters = parameters;
  }

  @Override
  public List<Field> fields() {
    return FIELDS;
  }

  /**
   * Encodes and decodes the packet, so that an adversary sends only what the wire format allows.
   */
  @Override
  Message packet(Value.Fields fields, Bytes mac) {
    Claim claim =
        new Claim(
            fields.query(),
            fields.get("nodes").nodes(),
            fields.get("metrics").elements().stream().map(Value::number).toList());
    return Message.decode(new Message(kind(fields), claim, mac).encode()).orElseThrow();
  }

  /** Only the model of 'ordering delay' has the variable for requests that are held back. */
  @Override
  public Value.Fields describe(Node<Message> node) {
    return super.describe(node)
        .keeping(name -> parameters.ordering().isPresent() || !name.equals("held"));
  }

  @Override
  public Value parseQuantity(String text) {
    return Value.of(metrics.units().parse(text));
  }

  /**
   * The index of a node's own metric in the list: that of the link which leads to it. In a request,
   * or if the node is off the route, it is the last.
   */
  static int ownEntry(Value.Fields packet, NodeId self) {
    int own = Credentials.isRequest(packet) ? -1 : packet.get("nodes").nodes().indexOf(self);
    int entries = packet.get("metrics").elements().size();
    return own >= 0 && own < entries ? own : entries - 1;
  }

  @Override
  public Optional<List<String>> read(Frame<Message> frame, String field, NodeId self) {
    if (!field.equals(OWN_METRIC.name())) {
      return super.read(frame, field, self);
    }
    int own = ownEntry(unsealed(frame.packet()), self);
    return own < 0
        ? Optional.empty()
        : Optional.of(List.of(metrics.units().print(frame.packet().claim().metrics().get(own))));
  }

  @Override
  public BigDecimal round(BigDecimal metric) {
    return metrics.units().value(metrics.units().level(metric));
  }

  @Override
  public String formatQuantity(Value level) {
    return metrics.units().print(level.number());
  }

  @Override
  public String format(Frame<Message> frame) {
    List<NodeId> path = path(frame.packet());
    List<Long> claimed = frame.packet().claim().metrics();
    String noun = claimed.isEmpty() ? "" : claimed.size() == 1 ? " with metric " : " with metrics ";
    return Schema.format(frame.packet().query())
        + network.path(path)
        + noun
        + claimed.stream().map(metrics.units()::print).collect(Collectors.joining(", "))
        + falsehoods(frame, falseLinks(SourceRoute.links(path), claimed));
  }

  /** What is untrue in a packet's links and metrics, beyond the error of measuring. */
  private List<String> falseLinks(List<Arc> links, List<Long> claimed) {
    List<String> falsehoods = new ArrayList<>();
    for (int i = 0; i < links.size(); i++) {
      Arc link = links.get(i);
      String name = network.format(link);
      if (!network.has(link)) {
        falsehoods.add("there is no link " + name);
      } else if (claimed.size() == links.size()
          && Math.abs(claimed.get(i) - metrics.actual(link)) > metrics.error()) {
        falsehoods.add(name + " is really " + metrics.units().print(metrics.actual(link)));
      }
    }
    SrpQosMonitor.wrongLength(claimed, links).ifPresent(falsehoods::add);
    return falsehoods;
  }

  @Override
  public String explain(Rejection<Message> rejection) {
    Claim claim = rejection.frame().packet().claim();
    int links = claim.linksBefore(rejection.node());
    return switch (rejection.check()) {
      case "list-lengths" ->
          Words.count(claim.nodes().size(), "relay")
              + ", "
              + Words.count(claim.metrics().size(), "metric");
      case "epsilon" ->
          "measures %s, reply says %s, epsilon is %s"
              .formatted(
                  metrics
                      .units()
                      .print(
                          metrics.bySender(rejection.node(), claim.successorOf(rejection.node()))),
                  links < claim.metrics().size()
                      ? metrics.units().print(claim.metrics().get(links))
                      : "nothing",
                  MetricLevels.PLAIN.print(parameters.epsilon()));
      case "prefix" -> explainPrefix(rejection, claim.prefix(links));
      default -> super.explain(rejection);
    };
  }

  private String explainPrefix(Rejection<Message> rejection, Claim prefix) {
    String relayed =
        rejection.copies(RELAYED).stream()
            .map(
                copy ->
                    formatPrefix(
                        new Claim(
                            copy.query(),
                            copy.get("nodes").nodes(),
                            copy.get("metrics").elements().stream().map(Value::number).toList())))
            .collect(Collectors.joining(" and "));
    return (rejection.state().isEmpty()
            ? ""
            : "relayed " + (relayed.isEmpty() ? "nothing" : relayed) + ", ")
        + "reply says "
        + formatPrefix(prefix);
  }

  /** Shows what the prefix check compares: the aggregate or, if hardened, the nodes and metrics. */
  private String formatPrefix(Claim prefix) {
    return parameters.hardened()
        ? network.path(prefix.upstream())
            + prefix.metrics().stream()
                .map(metrics.units()::print)
                .collect(Collectors.joining(", ", " (", ")"))
        : Dimension.NUMBER.print(metrics.units().valueOf(prefix.metrics()));
  }
}
