package hopcheck.engine;

import hopcheck.network.Arc;
import hopcheck.network.Attribute;
import hopcheck.network.Attributes;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/** What the links do to whatever crosses them: they delay it, and may lose it. */
public final class Links {
  private final World<?> world;
  private final EventQueue events;
  private final RandomGenerator random;

  public Links(World<?> world, EventQueue events, RandomGenerator random) {
    this.world = world;
    this.events = events;
    this.random = random;
  }

  /** After the link's delay, says whether the packet has arrived. */
  public void cross(Arc arc, Consumer<Boolean> arrived) {
    Attributes link = world.network().attributes(arc).orElseThrow();
    double loss = link.get(Attribute.LOSS).orElseThrow().doubleValue();
    events.after(
        link.latencyNanos(),
        () -> arrived.accept(!world.isDown(arc) && (loss == 0 || random.nextDouble() >= loss)));
  }
}
