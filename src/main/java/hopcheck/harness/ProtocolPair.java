package hopcheck.harness;

import hopcheck.network.Network;
import hopcheck.text.Dimension;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** A routing protocol together with a monitor of its data. Its vocabulary is that of both. */
public record ProtocolPair(Protocol router, DataMonitor watcher) implements Protocol {
  @Override
  public Vocabulary vocabulary() {
    return new Vocabulary(
        router.vocabulary().name(),
        both(Vocabulary::settings),
        both(Vocabulary::checks),
        both(Vocabulary::guards),
        both(Vocabulary::properties),
        both(Vocabulary::packets),
        both(Vocabulary::fields));
  }

  /** Returns the routing's deployment. The monitor is set up too, only to refuse bad settings. */
  @Override
  public Deployment deploy(Settings settings, Network network, long seed) {
    var unused = watcher.deploy(settings.of(watcher), network, seed);
    return router.deploy(settings.of(router), network, seed);
  }

  @Override
  public Settings withDefaults(Settings settings, List<Network> networks) {
    return router.withDefaults(settings, networks);
  }

  @Override
  public List<String> properties(Settings settings) {
    List<String> audited =
        settings.get(Setting.MONITORING) ? watcher.auditedProperties() : List.of();
    return Stream.concat(router.properties(settings.of(router)).stream(), audited.stream())
        .toList();
  }

  @Override
  public Map<String, Dimension> figures() {
    Map<String, Dimension> figures = new HashMap<>(router.figures());
    figures.putAll(watcher.figures());
    return figures;
  }

  @Override
  public List<Path> files() {
    return router.files();
  }

  @Override
  public boolean keepsTables() {
    return router.keepsTables();
  }

  @Override
  public Optional<Protocol> routing() {
    return Optional.of(router);
  }

  @Override
  public Optional<DataMonitor> dataMonitor() {
    return Optional.of(watcher);
  }

  private <T> List<T> both(Function<Vocabulary, List<T>> words) {
    return parts().stream().map(Protocol::vocabulary).map(words).flatMap(List::stream).toList();
  }
}
