package hopcheck.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hopcheck.Child;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.jgrapht.Graph;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.DirectedPseudograph;
import org.jgrapht.nio.ImportException;
import org.jgrapht.nio.graphml.GraphMLImporter;
import org.jgrapht.util.SupplierUtil;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConversionTest {
  private static final String NAME = "</node>\"]; x -> y &amp; \\N 'Zü😀'";
  @TempDir Path folder;

  private Path original() throws IOException {
    return Files.writeString(
        folder.resolve("my network.hop"),
        "network { S -- \"%s\" metric 2.5 delay 3ms capacity 10Mbps; S -> T loss 5%%; lone; T scan 40%% }"
            .formatted(NAME.replace("\\", "\\\\").replace("\"", "\\\"")));
  }

  private Path converted(Path file, String name) {
    Invocation.of("topology", file, "--out", folder.resolve(name)).exits(0);
    return folder.resolve(name);
  }

  @Test
  void aNetworkComesBackFromGraphMlAndFromHop() throws IOException {
    Path direct = converted(original(), "a.hop");
    assertThat(direct)
        .content()
        .contains("metric 2.5", "capacity 10000000bps", "S -> T", "lone", "scan");
    assertThat(converted(converted(direct, "b.graphml"), "c.hop")).hasSameTextualContentAs(direct);
  }

  @Test
  void aNetworkComesBackFromDot() throws IOException {
    assertThat(converted(converted(original(), "a.dot"), "b.hop"))
        .content()
        .contains("metric 2.5", "capacity 10000000bps", "S -> T", "lone");
  }

  @Test
  void theUserNamesTheEndsOfATable() throws IOException {
    Path file = Files.writeString(folder.resolve("a.csv"), "Link,Far,Near,Cost\nL1,T,S,3\n");
    Path out = folder.resolve("a.hop");
    assertThat(Invocation.of("topology", file).exits(2).err()).contains("'Far', 'Near'", "--ends");
    Invocation.of("topology", "--ends", "near", "Far", file, "--directed", "--out", out).exits(0);
    assertThat(out).content().contains("S -> T  metric 3");
    Invocation.of("route", file, "--ends", "Near", "Far", "--from", "S", "--to", "T").exits(0);
    assertThat(Invocation.of("topology", file, "--ends", "Near", "Fra").exits(2).err())
        .contains("no header has both 'Near' and 'Fra'", "'Far'");
  }

  @Test
  void directedSettlesAFileThatDoesNotSay() throws IOException {
    Path file = Files.writeString(folder.resolve("a.txt"), "S T\n");
    Path out = folder.resolve("a.hop");
    Invocation.of("topology", file, "--out", out).exits(0);
    assertThat(out).content().contains("S -- T");
    Invocation.of("topology", file, "--directed", "--out", out).exits(0);
    assertThat(out).content().contains("S -> T");
  }

  /** JGraphT checks a file against GraphML's schema. */
  @Test
  void theGraphMlIsValidWhateverTheNames() throws IOException {
    Path file = converted(original(), "a.graphml");
    Graph<Integer, DefaultEdge> graph =
        new DirectedPseudograph<>(SupplierUtil.createIntegerSupplier(), DefaultEdge::new, false);
    new GraphMLImporter<Integer, DefaultEdge>().importGraph(graph, file.toFile());
    assertThat(graph.vertexSet()).hasSize(4);
    assertThat(graph.edgeSet()).hasSize(3);
    Files.writeString(file, Files.readString(file).replace("\"lone\"", "\"lo ne\""));
    assertThatThrownBy(
            () -> new GraphMLImporter<Integer, DefaultEdge>().importGraph(graph, file.toFile()))
        .isInstanceOf(ImportException.class);
  }

  @Test
  void networkxReadsTheGraphMl() throws Exception {
    String script =
        "import sys, networkx; g = networkx.read_graphml(sys.argv[1]); sys.stdout.buffer.write('|'.join(sorted(g.nodes[n].get('label', n) for n in g) + [str(g.size()), str(g['S']['T']['loss'])]).encode())";
    for (String python : Child.programs("python3").toList()) {
      try (Child probe = new Child(folder, List.of(python, "-c", "import networkx"))) {
        if (probe.code() == 0) {
          try (Child reader =
              new Child(
                  folder,
                  List.of(python, "-c", script, converted(original(), "a.graphml").toString()))) {
            assertThat(reader.exits(0).out()).isEqualTo(NAME + "|S|T|lone|3|0.05");
            return;
          }
        }
      }
    }
    Assumptions.abort("no python3 has networkx");
  }

  @Test
  void aNameStaysTextInSvg() throws IOException {
    assertThat(labels(converted(original(), "a.svg")))
        .containsExactlyInAnyOrder(NAME, "S", "T", "lone");
  }

  @Test
  void graphvizDrawsTheNamesAsTheyAre() throws Exception {
    Path picture = folder.resolve("dot.svg");
    try (Child dot =
        new Child(
            folder,
            List.of(
                Child.program("dot"),
                "-Tsvg",
                "-o",
                picture.toString(),
                converted(original(), "a.dot").toString()))) {
      dot.exits(0);
    }
    assertThat(labels(picture)).containsExactlyInAnyOrder(NAME, "S", "T", "lone");
  }

  @Test
  void aNameIsNoFormulaInCsv() throws IOException {
    Path network = Files.writeString(folder.resolve("a.csv"), "from,to\n=1+1,@x\n@x,T");
    Path table = folder.resolve("next.csv");
    Invocation.of("route", network, "--from", "=1+1", "--to", "T", "--out", table).exits(0);
    assertThat(table).content().contains("'=1+1", "'@x").doesNotContainPattern("(?m)(^|,)\"?[=@]");
  }

  private static List<String> labels(Path svg) throws IOException {
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newInstance();
      factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
      org.w3c.dom.NodeList texts =
          factory.newDocumentBuilder().parse(svg.toFile()).getElementsByTagName("text");
      return IntStream.range(0, texts.getLength())
          .mapToObj(i -> texts.item(i).getTextContent())
          .toList();
    } catch (javax.xml.parsers.ParserConfigurationException | org.xml.sax.SAXException e) {
      throw new AssertionError(e);
    }
  }
}
