package hopcheck;

import hopcheck.protocol.DataMonitor;
import hopcheck.protocol.Deployment;
import hopcheck.protocol.Node;
import hopcheck.protocol.Protocol;
import hopcheck.protocol.Settings;
import hopcheck.scenario.Scenario;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Scenarios whose Java side differs from the protocol's own, while the model stays as it is. */
public final class Altered {
  private interface Call {
    Object on(Method method, Object[] arguments) throws ReflectiveOperationException;
  }

  private Altered() {}

  public static Scenario nodes(Scenario scenario, UnaryOperator<Node> change) {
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
      Scenario scenario, Settings settings, UnaryOperator<Node> change) {
    Protocol real = scenario.protocol();
    Class<? extends Protocol> type =
        real instanceof DataMonitor ? DataMonitor.class : Protocol.class;
    Protocol protocol =
        proxy(
            type,
            (method, arguments) -> {
              if (!Set.of("deploy", "machine").contains(method.getName())) {
                return method.invoke(real, arguments);
              }
              Object asStated = method.invoke(real, arguments);
              arguments[0] = settings;
              Object inJava = method.invoke(real, arguments);
              return inJava instanceof Deployment deployment
                  ? deployment(deployment, (Deployment) asStated, change)
                  : inJava;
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
        scenario.expectations());
  }

  private static Deployment deployment(
      Deployment inJava, Deployment modelled, UnaryOperator<Node> change) {
    return proxy(
        Deployment.class,
        (method, arguments) -> {
          Object result =
              method.invoke(method.getName().equals("model") ? modelled : inJava, arguments);
          return result instanceof Node node ? change.apply(node) : result;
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
