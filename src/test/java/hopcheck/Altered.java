package hopcheck;

import hopcheck.harness.DataMonitor;
import hopcheck.harness.Deployment;
import hopcheck.harness.MonitorDeployment;
import hopcheck.harness.Protocol;
import hopcheck.harness.RoutingDeployment;
import hopcheck.harness.Settings;
import hopcheck.node.Node;
import hopcheck.node.Packet;
import hopcheck.scenario.Scenario;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.function.UnaryOperator;

/** Scenarios whose Java side differs from the protocol's own, while the model stays as it is. */
public final class Altered {
  private interface Call {
    Object on(Method method, Object[] arguments) throws ReflectiveOperationException;
  }

  private Altered() {}

  public static Scenario nodes(Scenario scenario, UnaryOperator<Node<Packet>> change) {
    return altered(scenario, scenario.settings(), change);
  }

  /** The Java runs with these settings. Given the scenario's own, this is a control's twin. */
  public static Scenario settings(Scenario scenario, Settings settings) {
    return altered(scenario, settings, node -> node);
  }

  /**
   * All but the model comes from one deployment. Nodes from a second one would have random numbers
   * that the first cannot name, and every trace would differ at its first step.
   */
  private static Scenario altered(
      Scenario scenario, Settings settings, UnaryOperator<Node<Packet>> change) {
    Protocol real = scenario.protocol();
    Class<? extends Protocol> type =
        real instanceof DataMonitor ? DataMonitor.class : Protocol.class;
    Protocol protocol =
        proxy(
            type,
            (method, arguments) -> {
              if (!method.getName().equals("deploy")) {
                return method.invoke(real, arguments);
              }
              Object asStated = method.invoke(real, arguments);
              arguments[0] = settings;
              return deployment(
                  (Deployment) method.invoke(real, arguments), (Deployment) asStated, change);
            });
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
        scenario.ownProperties(),
        scenario.expectations());
  }

  @SuppressWarnings("unchecked") // The change hands each packet on to the node that it wraps.
  private static Deployment deployment(
      Deployment inJava, Deployment modelled, UnaryOperator<Node<Packet>> change) {
    Class<? extends Deployment> type =
        inJava instanceof MonitorDeployment ? MonitorDeployment.class : RoutingDeployment.class;
    return proxy(
        type,
        (method, arguments) -> {
          Object result =
              method.invoke(
                  List.of("specification", "module").contains(method.getName()) ? modelled : inJava,
                  arguments);
          return result instanceof Node<?> node ? change.apply((Node<Packet>) node) : result;
        });
  }

  private static <T> T proxy(Class<T> type, Call call) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> {
              try {
                return call.on(method, arguments);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            }));
  }
}
