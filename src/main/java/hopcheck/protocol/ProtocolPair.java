package hopcheck.protocol;

import hopcheck.network.Network;
import hopcheck.text.Dimension;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** A routing protocol and its companion, with the words of both. It deploys the routing. */
public record ProtocolPair(Protocol routing, DataMonitor companion) implements Protocol {
  @Override
  public Vocabulary vocabulary() {
    return new Vocabulary(
        routing.vocabulary().name(),
        both(Vocabulary::settings),
        both(Vocabulary::checks),
        both(Vocabulary::guards),
        both(Vocabulary::properties),
        both(Vocabulary::packets),
        both(Vocabulary::nodeFields),
        both(Vocabulary::otherFields));
  }

  @Override
  public Deployment deploy(Settings settings, Network network, long seed) {
    // For its refusals.
    var unused = companion.deploy(settings.of(companion), network, seed);
    return routing.deploy(settings.of(routing), network, seed);
  }

  @Override
  public List<String> properties(Settings settings) {
    return Stream.concat(
            routing.properties(settings.of(routing)).stream(),
            companion.auditedProperties().stream())
        .toList();
  }

  @Override
  public Map<String, Dimension> figures() {
    Map<String, Dimension> figures = new HashMap<>(routing.figures());
    figures.putAll(companion.figures());
    return figures;
  }

  @Override
  public boolean keepsTables() {
    return routing.keepsTables();
  }

  private <T> List<T> both(Function<Vocabulary, List<T>> part) {
    return Stream.of(routing, companion)
        .map(Protocol::vocabulary)
        .map(part)
        .flatMap(List::stream)
        .toList();
  }
}
