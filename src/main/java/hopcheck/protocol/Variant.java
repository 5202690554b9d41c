package hopcheck.protocol;

/** The paper with its misprints corrected, or that and the least that closes the known attacks. */
public enum Variant {
  PUBLISHED,
  HARDENED;

  public static final Setting<Variant> SETTING = Setting.choice("variant", PUBLISHED);
}
