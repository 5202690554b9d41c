package hopcheck.engine;

import hopcheck.network.Arc;
import hopcheck.network.Attribute;
import hopcheck.network.Attributes;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Carries packets over links, with each link's delay and random loss. */
public final class Links {
  private final World<?> world;
  private final EventQueue events;
  private final RandomGenerator random;
  private @Nullable Attributes lastRead;
  private long latency;
  private double loss;

  public Links(World<?> world, EventQueue events, RandomGenerator random) {
    this.world = world;
    this.events = events;
    this.random = random;
  }

  /** After the link's delay, says whether the packet has arrived. */
  public void cross(Arc arc, Consumer<Boolean> arrived) {
    read(world.network().attributes(arc).orElseThrow());
    double chance = loss;
    events.after(
        latency,
        () -> arrived.accept(!world.isDown(arc) && (chance == 0 || random.nextDouble() >= chance)));
  }

  /**
   * Loads a link's latency and loss. They are cached: most links are alike, and decimals are slow.
   */
  private void read(Attributes link) {
    if (!link.equals(lastRead)) {
      lastRead = link;
      latency = link.latencyNanos();
      loss = link.get(Attribute.LOSS).orElseThrow().doubleValue();
    }
  }
}
