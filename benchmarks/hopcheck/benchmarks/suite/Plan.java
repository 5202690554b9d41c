package hopcheck.benchmarks.suite;

import hopcheck.benchmarks.suite.Trial.Figure;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * What is compared with what.
 *
 * @param full whether to take every size and variation, or one of each
 * @param network a file or a number of nodes, on which the games are solved at any pace
 * @param signature the scheme with which nodes sign as they handle packets
 */
record Plan(boolean full, String network, boolean withNs2, String signature) {
  /** A cell is missing where its trial would take too long. */
  record Table(
      String title, List<String> columns, Map<String, Function<String, Optional<Figure>>> rows) {
    Table(String title, List<String> columns) {
      this(title, columns, new LinkedHashMap<>());
    }

    Table row(String name, Function<String, Figure> cell) {
      return row(name, column -> true, cell);
    }

    Table row(String name, Predicate<String> filled, Function<String, Figure> cell) {
      rows.put(name, column -> Optional.of(column).filter(filled).map(cell));
      return this;
    }

    List<Figure> figures() {
      return rows.values().stream()
          .flatMap(row -> columns.stream().flatMap(column -> row.apply(column).stream()))
          .toList();
    }
  }

  private static final Trial SHA = Trial.of("Primitives.bareSha256");
  private static final Trial HMAC = Trial.of("Primitives.hmac");
  private static final Trial SIGN = Trial.of("Primitives.ed25519Sign");
  private static final Trial VERIFY = Trial.of("Primitives.ed25519Verify");
  private static final Figure CHAIN_STEP = Trial.of("Primitives.chainStep").beside(SHA);
  private static final Figure RUN =
      Trial.of("Processes.run").beside(Trial.of("Processes.javaVersion")).in(12);
  private static final Figure CHECK =
      Trial.of("Processes.check").beside(Trial.of("Processes.tlcAlone")).in(8);

  List<Table> tables() {
    return List.of(
        cryptography(),
        handling(),
        games(),
        balancing(),
        packets(),
        discovery(),
        study(),
        new Table("Whole commands", List.of("examples/two-faced-relay.hop"))
            .row("`run`, beside `java -version`", file -> RUN)
            .row("`check`, beside TLC alone on the kept model", file -> CHECK));
  }

  private Table cryptography() {
    Table table =
        new Table("Cryptography", List.of("One operation"))
            .row("A chain step, beside a bare SHA-256", one -> CHAIN_STEP);
    for (String length : sizes("16", "4", "16", "256", "4096")) {
      table.row(
          "Verifying a chain of " + length + ", beside the same",
          one -> Trial.of("Primitives.chainVerification", "length", length).beside(SHA));
    }
    return table
        .row("HMAC-SHA-256 of 96 bytes, beside the same", one -> HMAC.beside(SHA))
        .row("Ed25519 signing, beside that HMAC", one -> SIGN.beside(HMAC))
        .row("Ed25519 verifying, beside the same", one -> VERIFY.beside(HMAC))
        .row(
            "RSA-2048 signing, beside the same",
            one -> Trial.of("Primitives.rsa2048Sign").beside(HMAC))
        .row(
            "RSA-2048 verifying, beside the same",
            one -> Trial.of("Primitives.rsa2048Verify").beside(HMAC));
  }

  private Table handling() {
    Table table =
        new Table(
            "A node's parsing and handling of a packet, beside the primitives that it computes",
            List.of("relay-request", "answer-request", "relay-reply"));
    for (String protocol :
        sizes(
            "dv-srp",
            "srp-qos",
            "dv-srp",
            "dv-srp-hardened",
            "dv-srp-one-commitment",
            "dv-srp-signature",
            "aodv",
            "s-aodv",
            "aran")) {
      table.row(
          protocol,
          task -> {
            String[] parameters = {"protocol", protocol, "task", task, "signature", signature};
            Trial node = Trial.of("Handling.node", parameters);
            boolean computesNone =
                protocol.equals("aodv") || (protocol.equals("srp-qos") && task.startsWith("relay"));
            return computesNone
                ? node.beside()
                : node.beside(Trial.of("Handling.primitives", parameters));
          });
    }
    return table;
  }

  private Table games() {
    Predicate<String> small = name -> name.matches("\\d{1,4}");
    Predicate<String> solvable = small.or(network::equals);
    return new Table(
            "Routing games, by network",
            Stream.concat(
                    sizes(network, "10", "100", "1000", "10000", "100000").stream(),
                    Stream.of(network))
                .distinct()
                .toList())
        .row("Offline at ε = 0, beside JGraphT's fastest maximum flow", Plan::maximumFlow)
        .row("The same, beside ojAlgo", solvable, name -> program("offline", name))
        .row(
            "Offline at ε = 0.1, beside ojAlgo",
            solvable,
            name -> program("offlineWithEpsilon", name))
        .row("Online, beside JGraphT's Dijkstra", Plan::dijkstra)
        .row(
            "The same, beside value iteration on ojAlgo",
            name -> name.matches("\\d{1,3}"),
            name -> program("online", name));
  }

  private static Figure maximumFlow(String network) {
    return game("offline", network)
        .beside(
            Stream.of("BoykovKolmogorov", "Dinic", "EdmondsKarp", "PushRelabel")
                .map(peer -> game("peer" + peer, network))
                .toArray(Trial[]::new))
        .in(network.matches("\\d{6,}") ? 3 : 10);
  }

  private static Figure dijkstra(String network) {
    return game("online", network)
        .beside(game("peerDijkstra", network))
        .in(network.matches("\\d{6,}") ? 8 : 24);
  }

  private static Figure program(String method, String network) {
    Figure figure =
        game(method, network).beside(Trial.of("Programs." + method, "network", network));
    return network.matches("\\d{1,2}") ? figure : figure.in(8);
  }

  private static Trial game(String method, String network) {
    return Trial.of("Games." + method, "network", network);
  }

  private Table balancing() {
    return new Table("Flow conservation, by number of neighbours", sizes("16", "4", "16", "64"))
        .row(
            "Checking balances, beside a plain sum of an advertisement's counters",
            n -> balance("checkBalances", n))
        .row("Counting a packet, beside the same", n -> balance("countPacket", n))
        .row("Building an advertisement unsigned, beside the same", n -> balance("buildAdvert", n))
        .row("Checking one unsigned, beside the same", n -> balance("checkAdvert", n))
        .row(
            "Building one, beside one Ed25519 signature",
            n -> monitor("buildAdvert", n, true).beside(SIGN))
        .row(
            "Checking one, beside one verification",
            n -> monitor("checkAdvert", n, true).beside(VERIFY));
  }

  private static Figure balance(String method, String neighbours) {
    return monitor(method, neighbours, false).beside(monitor("plainSum", neighbours, false));
  }

  private static Trial monitor(String method, String neighbours, boolean signed) {
    return Trial.of("Balancing." + method, "neighbours", neighbours, "signatures", "" + signed);
  }

  private Table packets() {
    return new Table("Data traffic, by kind of flow", sizes("constant", "constant", "tcp-sack"))
        .row(
            "A packet-hop, beside ns-2",
            flow -> {
              Trial own = Trial.of("Packets.simulator", "flow", flow);
              return (withNs2
                      ? own.beside(Trial.of("Packets.peerNs2", "flow", flow))
                      : own.beside())
                  .in(8);
            });
  }

  private Table study() {
    Trial own = Trial.of("Study.simulator");
    return new Table("The 50-node AODV study, as a whole process", List.of("900 simulated seconds"))
        .row(
            "`run`, beside ns-2 with its 802.11",
            length -> (withNs2 ? own.beside(Trial.of("Study.peerNs2")) : own.beside()).in(7));
  }

  private Table discovery() {
    return new Table("A large discovery, by shape", sizes("grid", "grid", "random"))
        .row(
            "100,000 nodes, beside 10,000",
            shape ->
                Trial.of("Discovery.discover", "shape", shape, "nodes", "100000")
                    .beside(Trial.of("Discovery.discover", "shape", shape, "nodes", "10000"))
                    .in(8));
  }

  private List<String> sizes(String one, String... all) {
    return full ? List.of(all) : List.of(one);
  }
}
