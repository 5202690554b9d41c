package hopcheck.harness;

import java.util.List;

/** Offers the protocols of one package. Each provider is listed in META-INF/services. */
public interface ProtocolProvider {
  List<Protocol> protocols();
}
