package hopcheck.crypto;

import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** An immutable byte string: a hash value, an authenticator, a signature or a random number. */
public final class Bytes {
  public static final Bytes NONE = new Bytes(new byte[0]);

  /** The primitives of this package read it directly, which saves a copy. */
  final byte[] array;

  /** Keeps the array itself, which the caller must not change afterwards. */
  Bytes(byte[] array) {
    this.array = array;
  }

  public static Bytes of(byte[] bytes) {
    return new Bytes(bytes.clone());
  }

  public static Bytes of(byte[] bytes, int start, int length) {
    return new Bytes(Arrays.copyOfRange(bytes, start, start + length));
  }

  public byte[] toArray() {
    return array.clone();
  }

  public void copyTo(byte[] target, int start) {
    System.arraycopy(array, 0, target, start, array.length);
  }

  public int length() {
    return array.length;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Bytes that && Arrays.equals(array, that.array);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(array);
  }

  @Override
  public String toString() {
    return HexFormat.of().formatHex(array);
  }
}
