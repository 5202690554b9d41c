package hopcheck.harness;

import hopcheck.network.Network;
import hopcheck.text.Dimension;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.stream.Stream;

/** A protocol that a scenario can name: the words that it adds to the language, and its setup. */
public interface Protocol {

  Vocabulary vocabulary();

  /**
   * The files of the TLA+ module that defines the protocol, the main one first. None if built in.
   */
  default List<Path> files() {
    return List.of();
  }

  /** The text of its module in spec/protocols, if it has one there. */
  default Optional<String> builtInModule() {
    return Optional.empty();
  }

  /** Sets the protocol up on a network, or says with a {@code BadValue} why it cannot work. */
  Deployment deploy(Settings settings, Network network, long seed);

  /**
   * Adds the defaults that depend on the links, so that reports and saved attacks state them.
   *
   * @param networks networks that together have every link that the scenario can have
   */
  default Settings withDefaults(Settings settings, List<Network> networks) {
    return settings;
  }

  /** The properties that the protocol promises with these settings. */
  default List<String> properties(Settings settings) {
    return vocabulary().properties();
  }

  /**
   * The variants of these settings that a search must cover, such as each choice of legacy nodes.
   */
  default List<Settings> variations(Settings settings, Network network) {
    return List.of(settings);
  }

  /** The random choices that {@link #variations} does not cover, such as "legacy nodes". */
  default List<String> draws(Settings settings, Network network) {
    return List.of();
  }

  /** The figures that its property monitor adds to those of every run. */
  default Map<String, Dimension> figures() {
    return Map.of();
  }

  /** Whether nodes keep routing tables up to date, so that data needs no discovery of its own. */
  default boolean keepsTables() {
    return false;
  }

  /** The cost of one random run, as a multiple of a route discovery's on the same network. */
  default int runCost() {
    return 1;
  }

  /** The part of the protocol that finds routes. There is this part, a data monitor, or both. */
  default Optional<Protocol> routing() {
    return Optional.of(this);
  }

  /** The part of the protocol that watches data packets, if it has one. */
  default Optional<DataMonitor> dataMonitor() {
    return Optional.empty();
  }

  default List<Protocol> parts() {
    return Stream.<Protocol>concat(routing().stream(), dataMonitor().stream()).toList();
  }

  /** Whether the routing has checks, which an independent adversary applies to what it hears. */
  default boolean screens() {
    return routing().filter(part -> !part.vocabulary().checks().isEmpty()).isPresent();
  }

  /** The built-in protocols. */
  static List<Protocol> registered() {
    interface Loaded {
      List<Protocol> ALL =
          ServiceLoader.load(ProtocolProvider.class).stream()
              .flatMap(provider -> provider.get().protocols().stream())
              .toList();
    }
    return Loaded.ALL;
  }
}
