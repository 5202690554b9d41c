package hopcheck.protocol;

import hopcheck.crypto.Keyring;
import java.util.Map;

/** What a node has spent. A run's figures sum these over the correct nodes. */
public enum Cost {
  HASHES,
  MACS,
  SIGNATURES,
  VERIFICATIONS,
  ENCRYPTIONS,
  TABLE_ENTRIES;

  public static Map<Cost, Long> of(Keyring keys, long tableEntries) {
    Keyring.Work work = keys.work();
    return Map.of(
        HASHES,
        work.hashes(),
        MACS,
        work.macs(),
        SIGNATURES,
        work.signatures(),
        VERIFICATIONS,
        work.verifications(),
        ENCRYPTIONS,
        work.encryptions(),
        TABLE_ENTRIES,
        tableEntries);
  }
}
