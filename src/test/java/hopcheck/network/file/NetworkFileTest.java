package hopcheck.network.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hopcheck.Fixtures;
import hopcheck.network.Arc;
import hopcheck.network.Attribute;
import hopcheck.network.Attributes;
import hopcheck.network.ConnectedNetworks;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.text.BadInput;
import hopcheck.text.Source;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NetworkFileTest {
  private static final String GML =
      """
      # a comment
      graph [ directed 0
        node [ id 1 label " R&amp;D [#1] " Latitude 0 Longitude 0 ]
        node [ id 2 label "Twin" Latitude 0 Longitude 90 graphics [ x 1 ] ]
        node [ id 3 label "Twin" ]
        edge [ source 1 target 2 id "e0" weight 5 LinkSpeedRaw 1e9 ]
        edge [ source 2 target 1 weight 3 LinkSpeedRaw 2000000000.0 ]
        edge [ source 3 target 3 ]
        edge [ source 3 target 4 ]
      ]
      """;
  private static final String GRAPHML =
      """
      <?xml version="1.0"?>
      <graphml xmlns="http://graphml.graphdrawing.org/xmlns">
        <key id="a" for="edge" attr.name="weight"><default>3</default></key>
        <key id="b" for="node" attr.name="id"/>
        <graph edgedefault="directed">
          <node id="1"><data key="b">77</data></node>
          <node id="2"/>
          <edge source="1" target="2"><data key="a">5</data></edge>
          <edge source="2" target="3" directed="false"/>
        </graph>
      </graphml>
      """;
  private static final String JSON =
      """
      {"nodes": [{"id": 1946}, {"id": "1946"}, {"id": 2, "name": "two"}],
       "links": [{"source": "1946", "target": 2, "source_tq": 0.5, "target_tq": 0.9, "dist": 1.5,
                  "delay": "5ms", "cost": null}]}
      """;

  private static final String MESHVIEWER =
      """
      {"nodes": [{"node_id": "a", "hostname": "Roof", "location": {"latitude": 48, "longitude": 10}},
                 {"node_id": "b", "location": {"latitude": 49, "longitude": 10}},
                 {"node_id": "c", "location": {}, "is_online": false}],
       "links": [{"source": "a", "target": "b", "source_tq": 0.5, "target_tq": 0.5, "type": "wifi"}]}
      """;
  private static final String NETJSON =
      """
      {"type": "NetworkGraph", "metric": "ETX", "nodes": [{"id": "10.0.0.1", "label": "Gate"}],
       "links": [{"source": "10.0.0.1", "target": "10.0.0.2", "cost": 1536, "properties": {"delay": "2ms"}}]}
      """;
  private static final String CSV =
      "Links\nFrom;To;Cost;Delay (ms)\n\"A;1\";B;1,5;2\nB;C;1.234,5;3\n";

  @Test
  void meshviewerKeepsOfflineNodesAndGivesDistances() {
    Network network = read(MESHVIEWER).network();
    assertThat(network.nodes()).hasSize(3);
    assertThat(network.find("Roof")).isEqualTo(new NodeId("a"));
    assertThat(value(network, "a", "b", Attribute.RELIABILITY)).isEqualByComparingTo("0.25");
    // One degree of latitude.
    assertThat(value(network, "a", "b", Attribute.DISTANCE).doubleValue()).isBetween(111.0, 111.4);
  }

  @Test
  void netJsonKeepsItsCostsAndNotesTheirScale() {
    NetworkFile file = read(NETJSON);
    assertThat(value(file.network(), "10.0.0.2", "10.0.0.1", Attribute.METRIC))
        .isEqualByComparingTo("1536");
    assertThat(value(file.network(), "10.0.0.2", "10.0.0.1", Attribute.DELAY))
        .isEqualByComparingTo("0.002");
    assertThat(file.notes()).anyMatch(note -> note.contains("1024"));
  }

  @Test
  void anExternalDtdLoadsNothing(@TempDir Path folder) throws IOException {
    Path dtd =
        Files.writeString(
            folder.resolve("a.dtd"), "<!ATTLIST edge directed CDATA 'true'> <!broken");
    String xml =
        "<!DOCTYPE graphml SYSTEM '"
            + dtd.toUri()
            + "'><graphml><graph><edge source='1' target='2'/></graph></graphml>";
    assertThat(read(xml).network().arcs()).hasSize(2);
  }

  private static NetworkFile read(String text) {
    return NetworkFile.read(new Source("net", text), Attributes.NONE, false);
  }

  private static BigDecimal value(Network network, String from, String to, Attribute attribute) {
    return network.attribute(new Arc(new NodeId(from), new NodeId(to)), attribute);
  }

  @Test
  void gmlIsTidiedWithOneNoteForEachKind() {
    NetworkFile file = read(GML);
    Network network = file.network();
    assertThat(file.notes())
        .containsExactly(
            "merged 1 parallel link",
            "dropped 1 self-loop",
            "added a node for 1 undeclared link end");
    assertThat(value(network, "2", "1", Attribute.METRIC)).isEqualByComparingTo("3");
    assertThat(value(network, "1", "2", Attribute.CAPACITY)).isEqualByComparingTo("3e9");
    // A quarter of the equator.
    assertThat(value(network, "1", "2", Attribute.DISTANCE).doubleValue())
        .isBetween(10_000.0, 10_020.0);
    assertThat(network.find("R&D [#1]")).isEqualTo(new NodeId("1"));
    assertThatThrownBy(() -> network.find("Twin")).hasMessageContaining("2 nodes have the label");
    assertThat(network.name(new NodeId("2"))).isEqualTo("2");
  }

  @Test
  void graphMlHasDirectionsAndDefaults() {
    Network network = read(GRAPHML).network();
    assertThat(network.neighbours(new NodeId("2"))).containsExactly(new NodeId("3"));
    assertThat(value(network, "1", "2", Attribute.METRIC)).isEqualByComparingTo("5");
    assertThat(value(network, "3", "2", Attribute.METRIC)).isEqualByComparingTo("3");
  }

  @Test
  void jsonIdsAreTextAndDefaultsFillOnlyGaps() {
    Attributes defaults =
        Attributes.NONE
            .with(Attribute.METRIC, new BigDecimal(7))
            .with(Attribute.DELAY, BigDecimal.ONE);
    Network network = NetworkFile.read(new Source("net", JSON), defaults, false).network();
    assertThat(network.nodes()).hasSize(2);
    assertThat(value(network, "2", "1946", Attribute.RELIABILITY)).isEqualByComparingTo("0.45");
    assertThat(value(network, "2", "1946", Attribute.DISTANCE)).isEqualByComparingTo("1.5");
    assertThat(value(network, "2", "1946", Attribute.DELAY)).isEqualByComparingTo("0.005");
    assertThat(value(network, "2", "1946", Attribute.METRIC)).isEqualByComparingTo("7");
  }

  @Test
  void anExternalEntityLoadsNothing(@TempDir Path folder) throws IOException {
    Path secret = Files.writeString(folder.resolve("secret"), "hidden");
    String xml =
        "<!DOCTYPE g [<!ENTITY x SYSTEM \"%s\">]><graphml><graph><node id=\"1\"><data key=\"label\">&x;</data></node></graph></graphml>";
    assertThatThrownBy(() -> read(xml.replace("%s", secret.toUri().toString())))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining("not valid XML")
        .hasMessageNotContaining("hidden");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          graph [ node [ id 1 ]                                   | the file ends too soon
          graph [ edge [ source 1 ] ]                             | net:1:9: error: this link has no target
          graph [ edge [ source 1 target 2 weight heavy ] ]       | found 'heavy'
          {"links": [{"source": 1, "target": 2, "loss": 3}]}      | net:1:12: error: loss is at most 1
          {"links": [{"source": 1, "target": 2}]} x               | not valid JSON
          {"nodes": []}                                           | expected one list of links
          <graphml><graph></graphml>                              | not valid XML
          """)
  void faultsHaveACauseAndAPlace(String text, String message) {
    assertThatThrownBy(() -> read(text)).isInstanceOf(BadInput.class).hasMessageContaining(message);
  }

  @Property(tries = 3000, seed = "1")
  void aDamagedFileGivesANetworkOrACleanError(@ForAll long seed) {
    Random random = new Random(seed);
    String text =
        Fixtures.mutated(
            List.of(GML, GRAPHML, JSON, MESHVIEWER, NETJSON, CSV).get(random.nextInt(6)), random);
    try {
      assertThat(read(text).network().nodes()).isNotEmpty();
    } catch (BadInput e) {
      assertThat(e.getMessage()).containsPattern("^net:\\d+:\\d+: error: ");
    }
  }

  @Test
  void realFilesGiveTheirPublishedCounts() throws IOException {
    Path folder = Fixtures.corpus("topologies");
    List<String> rows = Files.readAllLines(folder.resolve("counts.csv")).stream().skip(1).toList();

    assertThat(rows).hasSizeGreaterThan(40);
    for (String row : rows) {
      String name = row.substring(0, row.indexOf(','));
      Network network =
          NetworkFile.read(Source.read(folder.resolve(name)), Attributes.NONE, false).network();
      assertThat(
              name
                  + ","
                  + network.nodes().size()
                  + ","
                  + network.links().size()
                  + ","
                  + network.components())
          .isEqualTo(row);
    }
  }

  /** Sequence A001187 of the OEIS. */
  @ParameterizedTest
  @CsvSource({"2, 1", "3, 4", "4, 38", "5, 728"})
  void connectedNetworksAreAllThere(int size, int count) {
    List<NodeId> nodes = IntStream.range(0, size).mapToObj(i -> new NodeId("n" + i)).toList();
    assertThat(ConnectedNetworks.on(nodes, List.of(Attributes.NONE)).distinct()).hasSize(count);
  }
}
