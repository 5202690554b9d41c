package hopcheck.network.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hopcheck.Fixtures;
import hopcheck.network.Attributes;
import hopcheck.network.Network;
import hopcheck.scenario.Overrides;
import hopcheck.scenario.Printer;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.ScenarioFile;
import hopcheck.scenario.Topology;
import hopcheck.text.BadInput;
import hopcheck.text.Dimension;
import hopcheck.text.Source;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.zip.GZIPOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In the tables a ~ stands for a line end. Links are expected as a scenario would write them. */
class FormatsTest {
  private static final String GEXF =
      """
      <gexf xmlns="http://gexf.net/1.3"><graph defaultedgetype="directed">
      <attributes class="node"><attribute id="0" title="colour"/></attributes>
      <attributes class="edge"><attribute id="0" title="delay"><default>2ms</default></attribute></attributes>
      <nodes><node id="1" label="S"/><node id="2" label="A"><nodes><node id="3" label="T"/></nodes></node></nodes>
      <edges><edge source="1" target="2" weight="40"><attvalues><attvalue for="0" value="0.5"/></attvalues></edge>
      <edge source="2" target="3" type="mutual" kind="fibre"/></edges></graph></gexf>
      """;
  private static final String SNDLIB_XML =
      """
      <network xmlns="http://sndlib.zib.de/network"><networkStructure><nodes coordinatesType="geographical">
      <node id="S"><coordinates><x>11</x><y>48</y></coordinates></node>
      <node id="T"><coordinates><x>11</x><y>48.1</y></coordinates></node><node id="U"/></nodes>
      <links><link id="1"><source>S</source><target>T</target>
      <preInstalledModule><capacity>155.0</capacity></preInstalledModule>
      <additionalModules><addModule><capacity>622</capacity></addModule></additionalModules></link>
      <link id="2"><source>T</source><target>U</target></link></links></networkStructure>
      <demands><demand id="d"><source>S</source><target>U</target></demand></demands></network>
      """;
  private static final String SNDLIB_NATIVE =
      """
      ?SNDlib native format; type: network; version: 1.0
      # <node_id> [(<longitude>, <latitude>)]
      NODES (
        S ( 11.00 48.00 )
        T ( 11.00 48.10 )
        U
      )
      LINKS (
        L1 ( S T ) 155.00 0.00 0.00 0.00 ( 622.00 468.00 )
        L2 ( T U ) 0.00 0.00 0.00 0.00 ( )
      )
      DEMANDS (
        D ( S U ) 1 195.00 UNLIMITED
      )
      """;
  private static final String DOT =
      """
      /* two sites */ strict digraph "G" {
        graph [rankdir=LR]; ratio = 2
        subgraph cluster_0 { edge [weight=7]; a:n -> "b" + "c" -> { d; e } [color=red] }
        a -> f [dir=both, capacity=10Mbps] // a comment
        a -> f [weight=2]
        g -> a [dir=back]; g [label=<<b>Gate</b>>]
      }
      """;
  private static final String NETWORKX =
      "a b {'weight': np.float64(3.0), 'via': ['x', 'y'], 'delay': 0.002}\nb c {}\n";
  private static final String CAIDA = "# source:topology|BGP\n1|2|0|bgp\n1|3|-1|mlp\n";
  private static final String SNAP = "# Directed graph: a\n# FromNodeId\tToNodeId\n0 1\n1  2\n";
  private static final String YED =
      """
      <graphml xmlns:y="y"><key id="g" for="node" yfiles.type="nodegraphics"/><graph edgedefault="undirected">
      <node id="0"><data key="g"><y:ShapeNode><y:NodeLabel>S<y:Model/></y:NodeLabel></y:ShapeNode></data></node>
      <node id="1"><graph edgedefault="directed"><node id="a"/><edge source="a" target="1"/></graph></node>
      <edge source="0" target="1"/></graph></graphml>
      """;

  @TempDir Path folder;

  private static NetworkFile read(String text, boolean directed) {
    return NetworkFile.read(new Source("net", text.replace('~', '\n')), Attributes.NONE, directed);
  }

  private static String printed(Network network) {
    return new Topology.Written(network).print();
  }

  /** Links by their ends' names, in an order that does not depend on the ids. */
  private static Map<String, Attributes> links(Network network) {
    Map<String, Attributes> links = new TreeMap<>();
    network
        .arcs()
        .forEach(
            (arc, link) ->
                links.put(network.name(arc.from()) + " " + network.name(arc.to()), link));
    return links;
  }

  private static void assertReads(NetworkFile file, String expected, String note) {
    Network right =
        ScenarioFile.network(new Source("right", "network { " + expected + " }"), Path.of(""))
            .network();
    assertThat(links(file.network())).isEqualTo(links(right));
    assertThat(file.network().nodes()).hasSameSizeAs(right.nodes());
    if (note.isEmpty()) {
      assertThat(file.notes()).isEmpty();
    } else {
      assertThat(file.notes()).anyMatch(text -> text.contains(note));
    }
  }

  @Test
  void eachFormatGivesItsLinks() {
    String sndlib = "S -- T capacity 155Mbps distance 11.12km; T -- U";
    assertReads(read(SNDLIB_XML, false), sndlib, "did not read 'additionalModules'");
    assertReads(read(SNDLIB_NATIVE, false), sndlib, "did not read 'modules'");
    assertReads(
        read(GEXF, false), "S -> A metric 40 delay 0.5s; A -- T delay 2ms", "did not read 'kind'");
    assertReads(
        read(DOT, false),
        "a -> bc -> d metric 7; bc -> e metric 7; a -- f metric 2 capacity 10Mbps; a -> Gate",
        "did not read 'color'");
    assertReads(read(NETWORKX, false), "a -- b metric 3 delay 2ms; b -- c", "did not read 'via'");
    assertReads(read(CAIDA, false), "2 -- 1 -- 3", "CAIDA");
    assertReads(read(SNAP, false), "0 -> 1 -> 2", "");
    assertReads(read(YED, false), "S -- 1; a -> 1", "");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      quoteCharacter = '`',
      textBlock =
"""
a b 3~ b  c 4 ! a -- b metric 3; b -- c metric 4 ! no header
a b 1,5~b c 2,5 ! a -- b metric 1.5; b -- c metric 2.5 ! no header
"New York" b~b c ! "New York" -- b -- c ! no header
Node 1,Node 2~Node 2,Node 3 ! "Node 1" -- "Node 2" -- "Node 3" ! no header
0,1,3~1,2,4~2,0,5 ! 0 -- 1 metric 3; 1 -- 2 metric 4; 2 -- 0 metric 5 ! no header
% asym unweighted~1 2~2 3 ! 1 -> 2 -> 3 ! no header
# links from here to there~a,b ! a -- b ! no header
source target latency~a b 5ms ! a -- b delay 5ms ! ``
u,v~a,b~b,c ! a -- b -- c ! took the first row for a header
u,v~v,w ! u -- v -- w ! no header
left,right~1,2 ! 1 -- 2 ! took the first row for a header
left,right,weight~a,b,2 ! a -- b metric 2 ! ``
Link ID,Site A,Site B,Cost~L1,S,A,3~L2,A,T,4 ! S -- A metric 3; A -- T metric 4 ! did not read 'Link ID'
id src_node dst_node~1 S A~2 A T ! S -- A -- T ! ``
Circuit;Z-End;A-End~7;T;S ! S -- T ! did not read 'Circuit'
"","V1","V2"~"1","S","A"~"2","A","T" ! S -- A -- T ! ``
,source,target,weight~0,7,8,3~1,8,9,4 ! 7 -- 8 metric 3; 8 -- 9 metric 4 ! ``
"from" "to" "weight"~"1" 7 8 3~"5" 8 9 4 ! 7 -- 8 metric 3; 8 -- 9 metric 4 ! ``
from to~1 S A~2 A T ! S -- A -- T ! ``
router,neighbor~router1,router2 ! router1 -- router2 ! took the first row for a header
v1 v2~v3 v4 ! v1 -- v2; v3 -- v4 ! no header
a b~c d ! a -- b; c -- d ! no header
Bonn,Ulm,3~Kiel,Jena,4 ! Bonn -- Ulm metric 3; Kiel -- Jena metric 4 ! no header
hub local~local remote ! hub -- local -- remote ! no header
# u v w~1 2 3 ! 1 -- 2 metric 3 ! no header
(0, 0) (0, 1) 3~(0, 1) (1, 1) 4 ! "(0, 0)" -- "(0, 1)" metric 3; "(0, 1)" -- "(1, 1)" metric 4 ! no header
(0, 0) (0, 1)~(0, 1) (1, 1) ! "(0, 0)" -- "(0, 1)" -- "(1, 1)" ! no header
(0, 0),(0, 1),3 ! "(0, 0)" -- "(0, 1)" metric 3 ! no header
0 1 3~1 2~2 3~3 ! 0 -- 1 -- 2 -- 3 -- 0 ! a node and its neighbours
0 1 3~1 0 2~2 1 3~3 0 2 ! 0 -- 1 -- 2 -- 3 -- 0 ! a node and its neighbours
a: b, c~b:~c:~d: ! b -- a -- c; d ! a node and its neighbours
digraph { S -> A [label="1.1"]; A -> T [label=9, weight=2] } ! S -> A metric 1.1; A -> T metric 2 ! labels as metrics
digraph { S -> A; S -> "192.0.2.0/24" [label=HNA]; "192.0.2.0/24" [shape=diamond]; S -> A [label=HNA] } ! S -> A ! HNA
digraph { S -> A; A -> S [label=INFINITE] } ! S -> A ! INFINITE
digraph { edge [arrowhead=none]; a -> b; b -> c [dir=both]; c -> d [arrowhead=vee] } ! a -- b; c -> b; c -> d ! ``
<graphml><graph edgedefault="directed"><node id="a"/><node id="b"/><edge source="a" target="b"><data key="g"><Arrows source="none" target="none"/><EdgeLabel>7</EdgeLabel></data></edge></graph></graphml> ! a -- b metric 7 ! labels as metrics
<gexf><edge source="S" target="A" weight="1"><attvalue for="weight" value="40" timestamp="1"/></edge><edge source="A" target="T"><attvalue for="weight" value="90" start="10"/><attvalue for="weight" value="5" start="9"/></edge></gexf> ! S -- A metric 40; A -- T metric 5 ! over time: the weight of A -- T
{"options":{"type":"mixed"},"nodes":[{"key":"0","attributes":{"label":"S"}},{"key":"A"},{"key":"T"}],"edges":[{"source":"0","target":"A","attributes":{"weight":3}},{"source":"A","target":"T","undirected":true}]} ! S -> A metric 3; A -- T ! ``
(0, 0) (0, 1) {} ! "(0, 0)" -- "(0, 1)" ! ``
from,to,,metric~a,b,10Mbps,3 ! a -- b metric 3 ! column 3, whose heading is empty
from,to,cost,weight~a,b,1,2 ! a -- b metric 1 ! did not read 'weight'
from,to,Source~a,b,atlas ! a -- b ! did not read 'Source
from,to,Type~a,b,fibre ! a -- b ! did not understand 'fibre'
from,to,latency~a,b,50 ! a -- b delay 50s ! to be in seconds
from,to,bandwidth~a,b,high ! a -- b ! did not read 'bandwidth'
from,to,packet_loss (%)~a,b,2 ! a -- b loss 2% ! ``
from,to,capacity_MBps~a,b,10 ! a -- b capacity 80Mbps ! ``
from,to,capacity~a,b,1Mbps~b,a,1Mbps ! a -- b capacity 2Mbps ! added their capacities
from,to,cost~a,b,9~b,a,1~a,b,7 ! a -> b metric 7; b -> a metric 1 ! 1 pair of opposite links
graph [ directed 0 edge [ source a target b cost 9 ] edge [ source b target a cost 1 ] ] ! a -- b metric 1 ! parallel
graph [ edge [ source a target b LinkSpeed "2.5" LinkSpeedUnits "G" graphics [ w 1 ] ] ] ! a -- b capacity 2.5Gbps ! did not read 'graphics'
graph [ node [ id a ] ] ! a ! nodes, but no links
graph { a -- b; a, b -- c } ! a -- b -- c -- a ! ``
{"nodes":[{"name":"S"},{"name":"T"}],"links":[{"source":0,"target":1}]} ! S -- T ! places in the list
{"nodes":[{"id":1,"name":"S"},{"id":0,"name":"T"}],"directed":true,"links":[{"source":0,"target":1}]} ! T -> S ! ``
{"nodes":[{"id":"a","lat":48,"lon":11},{"id":"b","lat":48.1,"lon":11},{"id":"c","lat":1,"lon":"east"}],"links":[{"source":"a","target":"b"},{"source":"b","target":"c"}]} ! a -- b distance 11.12km; b -- c ! coordinates of c
{"nodes":[{"id":"a","x":48,"y":11},{"id":"b","x":48.1,"y":11}],"links":[{"source":"a","target":"b"}]} ! a -- b distance 11.12km ! x as the latitude
{"nodes":[{"id":"a","x":480,"y":11},{"id":"b","x":481,"y":11}],"links":[{"source":"a","target":"b"}]} ! a -- b ! ``
<graphml><key id="d" for="edge" attr.name="weight"/><key id="d" for="node" attr.name="label"/><graph><node id="a"><data key="d">S</data></node><node id="b"/><edge source="a" target="b"><data key="d">3</data></edge></graph></graphml> ! S -- b metric 3 ! ``
""")
  void aFileIsReadWithANoteOnWhatIsGuessed(String text, String links, String note) {
    assertReads(read(text, false), links, note);
  }

  @Test
  void theFlagSettlesOnlyAFileThatDoesNotSay() {
    assertReads(
        read("from,to,capacity~a,b,1~b,a,2", true),
        "a -> b capacity 1bps; b -> a capacity 2bps",
        "");
    assertReads(read("graph { a -- b }", true), "a -- b", "changes nothing");
  }

  @ParameterizedTest
  @CsvSource({
    "10 Mbit, 1e7",
    "10Mb/s, 1e7",
    "10 mbps, 1e7",
    "10MBPS, 1e7",
    "10 MBit/s, 1e7",
    "10M, 1e7",
    "1e7, 1e7",
    "10MBps, 8e7",
    "10 MB/s, 8e7",
    "10 Mbyte/s, 8e7",
    "1 KiB/s, 8192",
    "2.5Gbps, 2.5e9",
    "9600 bps, 9600"
  })
  void aUnitsCaseTellsBytesFromBits(String text, BigDecimal bitsPerSecond) {
    assertThat(Units.parse(Dimension.RATE, text)).isEqualByComparingTo(bitsPerSecond);
  }

  @ParameterizedTest
  @ValueSource(strings = {"2 ms", "2MS", "2 msec", "2 milliseconds", "2000 \u00B5s", "0.002 sec"})
  void aTimeHasManySpellings(String text) {
    assertThat(Units.parse(Dimension.TIME, text)).isEqualByComparingTo("0.002");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      quoteCharacter = '`',
      textBlock =
"""
0,1,1~1,0,0~1,0,0 ! an adjacency matrix
0 1 0 0~1 0 1 0~0 1 0 1~0 0 1 0 ! an adjacency matrix
,a,b~a,0,1~b,1,0 ! an adjacency matrix
0 1 2 3~1 2~5 ! no network that hopcheck knows
a 1~b {}~b 0 ! a multiline adjacency list
Link,Here,There,Cost~L1,S,A,3~L2,A,T,4 ! The headings are 'Link', 'Here', 'There' and 'Cost'
Our links~Link,P,Q,Cost~1,1,2,3~2,2,3,4~3,3,1,4 ! net:2:1: error: cannot tell which two columns
Link,P,Q,Cost~1,1,2,3~2,2,3,4~3,3,1,4 ! --ends
Link,P,Q~L1,Site A,Site B~L2,Site B,Site C ! 'Link', 'P' and 'Q'
x,y~a,b~b,c ! 'x' and 'y'
Host,Peer~Host1,Host2 ! 'Host' and 'Peer'
Station Peer~S A~A T ! 'Station' and 'Peer'
"","p","q"~"1",1,2~"2",2,3 ! 'p' and 'q'
"p" "q"~"1" "S" "A"~"2" "A" "T" ! 'p' and 'q'
Site A,Site B,From,To~S,T,2020,2024 ! cannot tell which two columns
source target~1 2 5~2 3 7 ! 3 cells for 2 columns
from,to~"a,b~"c,d ! not closed until a later row
$ns at 1 {$n(0) setdest 1 1 1} ! a movement file
Dear reader, this is a letter, and no network ! expected a metric
1 @North,+XX + bb (1) -> <2>  =one r0 ! a Rocketfuel map
*Vertices 2~1 "a"~2 "b"~*Edges~1 2 ! a Pajek network
%%MatrixMarket matrix coordinate pattern~2 2 1~1 2 ! Matrix Market
c a graph~p sp 2 1~a 1 2 5 ! DIMACS
1 a~2 b~#~1 2 ! Trivial Graph Format
nodedef>name VARCHAR~a~edgedef>node1,node2~a,a ! a GDF file
$ns_ at 1.0 "$g(0) start"; # SUMO-ID: a ! SUMO's activity file
{"elements": {"nodes": []}} ! Cytoscape
<net><edge id="1" from="a" to="b"/></net> ! SUMO
<network><nodes><node id="1"/></nodes></network> ! MATSim
<map><node id="1"/></map> ! the root element <map>
graph { a -> b } ! net:1:11: error: not valid DOT: a graph joins two nodes with '--'
graph { a -- b ! the file ends too soon
?SNDlib native format~LINKS (~L ( a b ) 0 0 0 0 ( ) ! ends inside its LINKS
?SNDlib native format~LINKS (~L ( a ) 0~) ! net:3:1: error: this is no line of SNDlib
""")
  void whatIsNotReadIsRefusedByName(String text, String message) {
    assertThatThrownBy(() -> read(text, false))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining(message);
  }

  @Test
  void relationshipsThatASpreadsheetHasSavedAreNotTakenForCostsInSilence() {
    assertThat(read("1,2,0~1,3,-1~2,4,-1~3,4,0", false).notes())
        .anyMatch(note -> note.contains("AS relationships"));
    assertThat(read("1,2,0~1,3,7~2,4,1~3,4,0", false).notes()).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "from,to,delay~a,b,\"@~SECOND~\"",
        "from,to,@~a,b,c",
        "@,x,y~a,b,c",
        "a,b,@",
        "<@/>",
        "<graphml><@></graphml>",
        "{\"@\": 1, \"@\": 2}",
        "{\"links\": @}",
        "graph [ edge [ source a target b cost \"1~SECOND @\" ] ]",
        "graph { a -- b [delay=\"it's~SECOND~@\"] }"
      })
  void noMessageEchoesMoreThanALine(String text) {
    List<String> lines;
    try {
      lines = read(text.replace("@", "word".repeat(200)), false).notes();
    } catch (BadInput e) {
      lines = String.valueOf(e.getMessage()).lines().toList();
    }
    assertThat(lines).hasSizeBetween(1, 4).allMatch(line -> line.length() < 400);
    assertThat(lines).noneMatch(line -> line.contains("SECOND"));
  }

  @Test
  void subgraphsCannotNestWithoutLimit() {
    assertThatThrownBy(() -> read("graph " + "{".repeat(50_000), false))
        .hasMessageContaining("nested");
  }

  @Property(tries = 6000, seed = "19")
  void aDamagedFileGivesANetworkOrACleanError(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> samples =
        List.of(GEXF, SNDLIB_XML, SNDLIB_NATIVE, DOT, NETWORKX, CAIDA, SNAP, YED);
    try {
      assertThat(
              read(Fixtures.mutated(samples.get(random.nextInt(samples.size())), random), false)
                  .network()
                  .nodes())
          .isNotEmpty();
    } catch (BadInput e) {
      assertThat(e.getMessage()).containsPattern("^net:\\d+:\\d+: error: ");
    }
  }

  private Path packed(byte[] piece, int times) throws IOException {
    Path file = folder.resolve("a.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
      for (int i = 0; i < times; i++) {
        out.write(piece);
      }
    }
    return file;
  }

  @Test
  void aFileInGzipIsReadWholeOrRefused() throws IOException {
    Path file = packed(GEXF.getBytes(UTF_8), 1);
    assertThat(Source.read(file).text()).isEqualTo(GEXF);
    byte[] whole = Files.readAllBytes(file);
    for (int length = 2; length < whole.length; length += 7) {
      Files.write(file, Arrays.copyOf(whole, length));
      assertThatThrownBy(() -> Source.read(file)).hasMessageContaining("damaged or cut short");
    }
    assertThatThrownBy(() -> Source.read(packed(new byte[1 << 20], 257)))
        .hasMessageContaining("limit of 256 MB");
    assertThatThrownBy(() -> Source.read(Files.writeString(file, "BZh91AY&SY\377", ISO_8859_1)))
        .hasMessageContaining("Unpack an archive");
  }

  @Test
  void aScenarioKeepsItsDirectionAndItsActivityFileWhenPrinted() throws IOException {
    Files.writeString(folder.resolve("a.csv"), "from,to\nS,T\n");
    Files.writeString(
        folder.resolve("m"),
        "$node_(S) set X_ 0\n$node_(S) set Y_ 0\n$node_(T) set X_ 1\n$node_(T) set Y_ 0\n");
    Files.writeString(folder.resolve("t"), "$ns_ at 3 \"$g(T) start\"\n");
    for (String network :
        List.of(
            "\"a.csv\" directed",
            "\"a.csv\" ends \"to\", \"from\" directed",
            "\"m\" with range 0.25km activity \"t\"")) {
      Scenario scenario =
          Fixtures.file(
                  "network from " + network + "; protocol srp; discover S -> T",
                  folder,
                  Overrides.NONE)
              .scenario();
      assertThat(new Printer(scenario).print(folder)).contains(network);
    }
    Files.copy(folder.resolve("m"), folder.resolve("city.mobility.tcl"));
    Files.copy(folder.resolve("t"), folder.resolve("city.activity.tcl"));
    Scenario beside =
        Fixtures.file(
                "network from \"city.mobility.tcl\" with range 250m; protocol srp; discover S -> T",
                folder,
                Overrides.NONE)
            .scenario();
    assertThat(new Printer(beside).print(folder)).contains("activity \"city.activity.tcl\"");
    assertThat(
            printed(
                ScenarioFile.network(new Source("s", "network from \"a.csv\" directed"), folder)
                    .network()))
        .contains("S -> T");
  }
}
