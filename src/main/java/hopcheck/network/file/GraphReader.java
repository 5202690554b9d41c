package hopcheck.network.file;

import hopcheck.text.Source;

/**
 * Reads one format. Each call reads the file anew, so that a large one can be counted before it is
 * built.
 */
interface GraphReader {
  void read(Source source, GraphSink graph);
}
