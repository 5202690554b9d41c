package hopcheck.harness.conservation;

import hopcheck.harness.Setting;
import hopcheck.harness.Settings;
import hopcheck.node.Variant;
import hopcheck.protocol.conservation.Check;
import hopcheck.text.BadValue;
import hopcheck.text.Words;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * A scenario's settings for flow conservation.
 *
 * @param packets how many packets a source sends in a step-by-step run, if the scenario says
 */
record ConservationSettings(
    Duration period,
    Duration jitter,
    int patience,
    Optional<Integer> packets,
    Suspects suspects,
    Settings stated) {
  /** Whom soundness allows to be distrusted: cheaters and their neighbours, or cheaters alone. */
  enum Suspects {
    NEIGHBOURS,
    CHEATERS
  }

  private static final Setting<Suspects> SUSPECTS = Setting.choice("suspects", Suspects.NEIGHBOURS);
  private static final Setting<Duration> PERIOD = Setting.time("period", "2s");
  private static final Setting<Duration> JITTER = Setting.time("jitter", "a quarter of the period");
  private static final Setting<Integer> PATIENCE = Setting.whole("patience", 3, 0, 100);
  private static final Setting<Integer> PACKETS =
      Setting.whole("packets", 4, 1, 100).orElse("2 more than a cheater has neighbours");

  static final List<Setting<?>> SETTINGS =
      List.of(
          Setting.ACCOUNTS,
          PERIOD,
          JITTER,
          PATIENCE,
          PACKETS,
          SUSPECTS,
          Setting.AVOID,
          Setting.MONITORING);

  static ConservationSettings of(Settings settings) {
    Duration period = settings.get(PERIOD);
    Duration jitter = settings.find(JITTER).orElse(period.dividedBy(4));
    if (period.toMillis() < 1 || period.toHours() > 1000) {
      throw new BadValue("the period is from 1ms to 1000h");
    } else if (jitter.compareTo(period.dividedBy(2)) > 0) {
      throw new BadValue(
          "the jitter is at most half the period",
          "section 4 needs that to bound what an advertisement carries");
    }
    if (isPublished(settings)) {
      settings.refuse(
          "needs totals, which the published variant lacks",
          "use 'variant hardened'",
          Setting.AVOID);
    }
    return new ConservationSettings(
        period,
        jitter,
        settings.get(PATIENCE),
        settings.find(PACKETS),
        settings.get(SUSPECTS),
        isPublished(settings)
            ? settings.switchingOff(Words.of(new Check[] {Check.SILENCE, Check.DRAIN}))
            : settings);
  }

  private static boolean isPublished(Settings settings) {
    return settings.get(Setting.ACCOUNTS) == Variant.PUBLISHED;
  }

  boolean published() {
    return isPublished(stated);
  }
}
