package hopcheck.network.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hopcheck.network.Arc;
import hopcheck.network.Attribute;
import hopcheck.network.Attributes;
import hopcheck.network.NodeId;
import hopcheck.scenario.Topology;
import hopcheck.text.BadInput;
import hopcheck.text.Source;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LinkListTest {
  private static final String CLEAN =
      "source,target,metric,delay\nZürich,Köln,1234.5,0.002\nKöln,New York,2,0.01\n";

  private static NetworkFile read(String text) {
    return NetworkFile.read(new Source("net", text), Attributes.NONE, false);
  }

  private static String printed(String text) {
    return new Topology.Written(read(text).network()).print();
  }

  @Test
  void theCleanListHasItsValues() {
    Arc arc = new Arc(new NodeId("Köln"), new NodeId("Zürich"));
    assertThat(read(CLEAN).network().attribute(arc, Attribute.METRIC))
        .isEqualByComparingTo("1234.5");
    assertThat(read(CLEAN).network().attribute(arc, Attribute.DELAY)).isEqualByComparingTo("0.002");
    assertThat(read(CLEAN).notes()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\uFEFFSOURCE\tTarget\tWeight\tDelay\r\nZürich\tKöln\t1234.5\t0.002\r\nKöln\tNew York\t2\t0.01",
        "From;To;Cost;Delay\rZürich;Köln;1234,5;0,002\rKöln;New York;2;0,01\r",
        "sep=;\nsrc;dst;metric;delay (ms)\nZürich;Köln;1.234,5;2\nKöln;New York;2;10\n",
        "Our links, 2026,,,\n,,,\nsource,target,metric,delay_ms,\n\nZürich,Köln,\"1,234.5\",2,\n,,,\nKöln,New York,2,10,\n",
        "delay , metric , target , source\n2ms , 1234.5 , Köln , Zürich\n10 ms , 2 , \u201CNew York\u201D , Köln\n",
        "# source,target,metric,delay\n# measured\nZürich,Köln,1234.5,2e-3\nKöln,New York,2,1E-2\n"
      })
  void aListAsPeopleSaveItReadsAsTheCleanOne(String text) {
    assertThat(printed(text)).isEqualTo(printed(CLEAN));
  }

  @Test
  void whatIsGuessedOrLeftOutGetsANote() {
    assertThat(read("a,b,3\nb,c,4").notes()).singleElement().asString().contains("no header");
    assertThat(read("from,to,Colour\na,b,red").notes()).containsExactly("did not read 'Colour'");
  }

  @Test
  void gephisTypeGivesTheDirection() {
    assertThat(read("Source,Target,Type\na,b,Directed\nb,c,Undirected").network().arcs())
        .hasSize(3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      from;to;cost/a;b;1.234      | net:2:1: error: '1.234' may have decimals or thousands
      from,to,cost/a,b,1,5        | net:2:1: error: this row has 4 cells for 3 columns
      from,to/a,b//c              | net:4:1: error: this link has no target
      from,to,cost,Cost/a,b,1,2   | two columns give the cost
      from,to/"a,b/c,d            | net:2:1: error: a quote in this row is never closed
      from,to,delay/a,b,soon      | found 'soon'
      """)
  void aDoubtfulListIsRefusedAtItsRow(String rows, String message) {
    assertThatThrownBy(() -> read(rows.replace('/', '\n')))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining(message);
  }
}
