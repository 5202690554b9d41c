package hopcheck;

import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.protocol.Deployment;
import hopcheck.protocol.Node;
import hopcheck.protocol.Protocol;
import hopcheck.protocol.Settings;
import hopcheck.protocol.Vocabulary;
import hopcheck.scenario.Scenario;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;

/** Scenarios whose Java side differs from the protocol's own, while the model stays as it is. */
public final class Altered {
  private Altered() {}

  public static Scenario nodes(Scenario scenario, UnaryOperator<Node> change) {
    return withNodes(scenario, (original, id) -> change.apply(original.deploy().node(id)));
  }

  /** The nodes run with these settings. */
  public static Scenario settings(Scenario scenario, Settings settings) {
    Deployment other = scenario.with(settings).deploy();
    return withNodes(scenario, (original, id) -> other.node(id));
  }

  private static Scenario withNodes(Scenario scenario, BiFunction<Scenario, NodeId, Node> nodes) {
    Protocol protocol =
        new Protocol() {
          @Override
          public Vocabulary vocabulary() {
            return scenario.vocabulary();
          }

          @Override
          public Deployment deploy(Settings settings, Network network, long seed) {
            Deployment real = scenario.protocol().deploy(settings, network, seed);
            return (Deployment)
                Proxy.newProxyInstance(
                    Deployment.class.getClassLoader(),
                    new Class<?>[] {Deployment.class},
                    (proxy, method, arguments) -> {
                      try {
                        return method.getName().equals("node")
                            ? nodes.apply(scenario, (NodeId) arguments[0])
                            : method.invoke(real, arguments);
                      } catch (InvocationTargetException e) {
                        throw e.getCause();
                      }
                    });
          }
        };
    return new Scenario(
        scenario.title(),
        scenario.seed(),
        scenario.topology(),
        protocol,
        scenario.settings(),
        scenario.adversaries(),
        scenario.timeline(),
        scenario.data(),
        scenario.steps(),
        scenario.expectations());
  }
}
