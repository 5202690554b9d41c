package hopcheck.network.file;

import hopcheck.text.BadInput;
import hopcheck.text.BadValue;
import hopcheck.text.Source;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Tells a file's format from its content, before anything is read. */
final class Formats {
  private static final String READ =
      "it reads GML, GraphML, GEXF, DOT, SNDlib, node-link JSON, NetJSON, CAIDA's AS relationships, adjacency lists, and lists with one link in each row";
  private static final String AS_LIST =
      "write one link in each row, under the header: source,target,metric";

  /** An unsupported format, with a pattern that recognises it and advice on converting it. */
  private record Foreign(String name, String pattern, String advice) {}

  private static final List<Foreign> FOREIGN =
      List.of(
          new Foreign(
              "a Rocketfuel map",
              "(?m)^-?\\d+ +@\\S+ .*->",
              "each line has a router's number, and its neighbours in <>. "
                  + "Take the weights or latencies file, or "
                  + AS_LIST),
          new Foreign("a Pajek network", "(?im)^\\*vertices\\s+\\d", viaNetworkx("read_pajek")),
          new Foreign("a LEDA graph", "(?m)^LEDA\\.GRAPH", viaNetworkx("read_leda")),
          new Foreign("a graph6 file", "\\A>>(graph|sparse)6<<", viaNetworkx("read_graph6")),
          new Foreign(
              "a Matrix Market file",
              "\\A%%MatrixMarket",
              "remove the lines down to the one with the sizes, which leaves a list of links"),
          new Foreign(
              "a DIMACS graph",
              "(?m)^p +(edge|sp|max|min|col) +\\d+ +\\d+",
              "keep the lines that start with 'a' or 'e', without that letter"),
          new Foreign(
              "a BRITE topology",
              "\\A\\s*Topology: *\\(",
              "keep the second and third columns of its Edges"),
          new Foreign(
              "a REPETITA graph",
              "\\ANODES \\d+\\s+label ",
              "keep the rows of its EDGES and their header, without the first column, and give --directed"),
          new Foreign(
              "a multiline adjacency list",
              "\\A(?:#.*+\\n)*+\\S++ \\d++\\n\\S++ \\{",
              viaNetworkx("read_multiline_adjlist")),
          new Foreign("a GDF file", "(?i)\\A\\s*nodedef>", "export it from Gephi as GEXF"),
          new Foreign(
              "a UCINET DL file", "(?i)\\A\\s*dl[\\s,]+n *= *\\d", "export it from Gephi as GEXF"),
          new Foreign(
              "a Trivial Graph Format file",
              "\\A(?:[^#,;|\\n].*+\\n)++#\\n\\S+ \\S",
              "export it from yEd as GraphML"),
          new Foreign(
              "a movement file, whose links depend on a radio range",
              "\\$\\S{1,80}\\h++(?:set\\h++[XYZ]_|setdest)",
              "in a scenario, write: network from \"FILE\" with range 250m"),
          new Foreign(
              "SUMO's activity file",
              "(?m)^\\$ns_? .*\\$g\\(",
              "in a scenario, write: network from \"MOVEMENT\" with range 250m activity \"FILE\""));

  private Formats() {}

  /**
   * Picks the reader for a file. If the user has named the two columns that hold a link's ends,
   * {@code ends} has their headings and the file is read as a table.
   */
  static GraphReader readerOf(Source source, List<String> ends) {
    if (!ends.isEmpty()) {
      if (ends.size() != 2 || Headings.key(ends.get(0)).equals(Headings.key(ends.get(1)))) {
        throw new BadValue("a link's ends are two different columns");
      }
      return new LinkList(
          HeaderRow.find(source, ends).orElseThrow(() -> LinkLists.lacks(source, ends)));
    }
    int first = source.text().chars().filter(c -> !Character.isWhitespace(c)).findFirst().orElse(0);
    if (first == '<') {
      return byRoot(source);
    } else if (first == '{') {
      return NodeLinkReader::read;
    } else if (DotReader.looksLike(source)) {
      return DotReader::read;
    } else if (SndlibReader.looksNative(source)) {
      return SndlibReader::readNative;
    } else if (EdgeLists.looksLikeCaida(source)) {
      return EdgeLists::readCaida;
    } else if (EdgeLists.looksLikeNetworkx(source)) {
      return EdgeLists::readNetworkx;
    } else if (AdjacencyList.looksLike(source)) {
      return AdjacencyList::read;
    }
    Optional<HeaderRow> header = HeaderRow.find(source, List.of());
    // GML has the words source and target too, between spaces or in a comment.
    boolean isTable =
        header
            .filter(found -> found.sheet().separator() != ' ')
            .filter(found -> !found.row().cells().get(0).startsWith("#"))
            .isPresent();
    if (!isTable && GmlReader.looksLike(source)) {
      return GmlReader::read;
    }
    for (Foreign format : FOREIGN) {
      if (Pattern.compile(format.pattern()).matcher(Lines.start(source)).find()) {
        throw refusal(source, format.name(), format.advice());
      }
    }
    return header
        .map(LinkList::new)
        .or(() -> first == '[' ? Optional.empty() : LinkLists.withoutHeader(source))
        .orElseThrow(
            () ->
                source
                    .at(1, 1)
                    .error(
                        first == 0
                            ? "this file is empty"
                            : "this is no network that hopcheck knows",
                        READ));
  }

  private static GraphReader byRoot(Source source) {
    XmlInput xml = new XmlInput(source);
    String root = xml.next() ? xml.tag() : "";
    String viaSumo =
        "have SUMO's traceExporter.py write --ns2mobility-output and --ns2activity-output";
    return switch (root) {
      case "graphml" -> GraphMlReader::read;
      case "gexf" -> GexfReader::read;
      case "network" -> SndlibReader::readXml;
      case "graph" ->
          throw refusal(
              source,
              "XGMML, or GraphML without its <graphml>",
              "export it from Cytoscape as GraphML");
      case "gxl" ->
          throw refusal(
              source, "a GXL graph", "convert it with Graphviz: gxl2gv FILE > network.dot");
      case "net", "routes", "fcd-export" ->
          throw refusal(source, "a SUMO file of roads or traffic", viaSumo);
      case "osm" ->
          throw refusal(
              source, "an OpenStreetMap extract", "save its graph as GraphML, as OSMnx does");
      case "Workbook" -> throw refusal(source, "a workbook", "save the sheet as CSV");
      case "html", "HTML" -> throw refusal(source, "a web page", "download the raw file");
      default ->
          throw refusal(
              source,
              "XML with the root element <" + root + ">",
              "of XML it reads GraphML, GEXF and SNDlib");
    };
  }

  static BadInput refusal(Source source, String format, String advice) {
    return source
        .at(1, 1)
        .error(
            "this is "
                + format
                + (format.contains(", whose") ? "" : ", which hopcheck does not read as a network"),
            advice);
  }

  static String viaNetworkx(String function) {
    return "convert it with networkx: write_graphml(" + function + "(FILE), \"network.graphml\")";
  }
}
