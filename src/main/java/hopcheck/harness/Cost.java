package hopcheck.harness;

import hopcheck.crypto.Keyring;
import java.util.Map;

/**
 * A kind of work or storage that a node spends. A run's figures sum each over the correct nodes.
 */
public enum Cost {
  HASHES,
  MACS,
  SIGNATURES,
  VERIFICATIONS,
  ENCRYPTIONS,
  TABLE_ENTRIES;

  /** Adds one node's use of its keys to the totals. */
  public static void add(Keyring keys, Map<Cost, Long> totals) {
    Keyring.Work work = keys.work();
    totals.merge(HASHES, work.hashes(), Long::sum);
    totals.merge(MACS, work.macs(), Long::sum);
    totals.merge(SIGNATURES, work.signatures(), Long::sum);
    totals.merge(VERIFICATIONS, work.verifications(), Long::sum);
    totals.merge(ENCRYPTIONS, work.encryptions(), Long::sum);
  }
}
