package hopcheck.modular;

import java.util.Map;

/**
 * A node of your own, written in Java, for a protocol that a module defines. Runs then play it in
 * the module's place, and 'conform' compares the two.
 *
 * <p>Name the class in META-INF/services/hopcheck.modular.JavaNode. hopcheck makes one instance for
 * each node of a run, so its fields are that node's memory. A packet is a map from the names in the
 * module's Packets, with kind, source, target and query. A name is a String, an integer a Long, a
 * sequence a List, and a term an object that only {@link NodeStep} can make.
 */
public interface JavaNode {
  /** The name in the first line of the module that it implements. */
  String module();

  /** Operator Start. The map has the keys source, target and query. */
  void start(NodeStep step, Map<String, Object> query);

  /** Operator Receive. */
  void receive(NodeStep step, String sender, Map<String, Object> packet);
}
