package hopcheck.network.file;

import hopcheck.network.Attributes;
import hopcheck.network.Network;
import hopcheck.text.Place;
import hopcheck.text.Source;
import java.util.List;

/** A network read from a file, with notes on what was tidied, guessed or left out. */
public record NetworkFile(Network network, List<String> notes) {
  public static NetworkFile read(Source source, Attributes defaults, boolean directed) {
    return read(source, defaults, directed, List.of());
  }

  /**
   * Reads a file in any format, which it detects from the content.
   *
   * @param defaults fill in the attributes that a link leaves out
   * @param directed whether links are one-way where the file does not say
   * @param ends the headings of a table's two columns of nodes, or empty to detect them
   */
  public static NetworkFile read(
      Source source, Attributes defaults, boolean directed, List<String> ends) {
    GraphReader reader = Formats.readerOf(source, ends);
    if (source.text().length() > SizeCheck.SAFE_LENGTH) {
      SizeCheck sizeCheck = new SizeCheck();
      reader.read(source, sizeCheck);
      sizeCheck.finish();
    }
    Collector found = new Collector();
    reader.read(source, found);
    NetworkFile file = found.build(defaults, directed);
    if (file.network.nodes().isEmpty()) {
      throw source.at(1, 1).error("this file has no nodes and no links", "");
    }
    return new NetworkFile(file.network, file.notes.stream().map(Place::brief).toList());
  }
}
