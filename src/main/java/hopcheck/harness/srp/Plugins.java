package hopcheck.harness.srp;

import hopcheck.harness.Protocol;
import hopcheck.harness.ProtocolProvider;
import hopcheck.plugin.Plugin;
import hopcheck.text.BadInput;
import hopcheck.text.BadValue;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;

/** Offers the plug-ins on the class path as protocols. */
public final class Plugins implements ProtocolProvider {
  @Override
  public List<Protocol> protocols() {
    try {
      return ServiceLoader.load(Plugin.class).stream()
          .<Protocol>map(found -> new Srp(named(found.get())))
          .toList();
    } catch (ServiceConfigurationError | LinkageError e) {
      throw new BadInput(
          "error: cannot load a plug-in: " + e.getMessage() + "\n  hint: check HOPCHECK_CLASSPATH");
    }
  }

  /** The plug-in's module, and a module Srp that leads the adversary's modules to it. */
  static Map<String, String> modules(Plugin plugin) {
    String name = plugin.module();
    try (InputStream in = plugin.getClass().getResourceAsStream("/" + name + ".tla")) {
      if (in == null) {
        throw new BadValue(
            "plug-in " + plugin.name() + " has no module " + name + ".tla",
            "put it at the root of the plug-in's jar");
      }
      Map<String, String> modules = new HashMap<>();
      modules.put("Srp", "---- MODULE Srp ----\nEXTENDS " + name + "\n====\n");
      modules.put(name, new String(in.readAllBytes(), StandardCharsets.UTF_8));
      return modules;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Both names go into files: the protocol's into scenarios, and the module's into TLA+. */
  private static Plugin named(Plugin plugin) {
    if (!plugin.name().matches("[a-z][a-z0-9-]*") || !plugin.module().matches("[A-Za-z]\\w*")) {
      throw new BadInput(
          "error: plug-in "
              + plugin.getClass().getName()
              + " needs a name such as signed-srp, and a module such as SignedSrp");
    }
    return plugin;
  }
}
