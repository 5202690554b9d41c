package hopcheck.crypto;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CryptoTest {
  @Test
  void aRememberedSignatureFitsOnlyItsMessageAndIsCountedEachTime() {
    KeyDirectory keys = new KeyDirectory(1);
    keys.shareVerifications();
    byte[] message = {1, 2, 3};
    Bytes signature = keys.keyringOf("A").sign(message);
    Keyring reader = keys.keyringOf("B");
    assertThat(reader.verifies("A", message, signature)).isTrue();
    assertThat(reader.verifies("A", message, signature)).isTrue();
    assertThat(reader.verifies("B", message, signature)).isFalse();
    message[0] = 9;
    assertThat(reader.verifies("A", message, signature)).isFalse();
    assertThat(reader.work().verifications()).isEqualTo(4);
  }

  @Test
  void aRememberedChainFitsOnlyItsOwnStepsAndIsCountedEachTime() {
    KeyDirectory keys = new KeyDirectory(1);
    keys.shareVerifications();
    Sha256 maker = keys.keyringOf("A").sha256();
    Bytes start = Bytes.of(new byte[32]);
    Bytes end = maker.hash(start, 400);
    Sha256 reader = keys.keyringOf("B").sha256();
    assertThat(reader.leads(start, 400, end)).isTrue();
    assertThat(reader.leads(maker.hash(start, 1), 399, end)).isTrue();
    assertThat(reader.leads(start, 399, end)).isFalse();
    assertThat(reader.leads(maker.hash(start, 1), 400, end)).isFalse();
    assertThat(keys.keyringOf("B").work().hashes()).isEqualTo(400 + 399 + 399 + 400);
  }

  private static byte[] hex(String text) {
    return HexFormat.of().parseHex(text);
  }

  @Test
  void hmacMatchesRfc4231() {
    assertThat(new Hmac(hex("0b".repeat(20))).authenticate("Hi There".getBytes(UTF_8)))
        .hasToString("b0344c61d8db38535ca8afceaf0bf12b881dc200c9833da726e9376c2e32cff7");
    assertThat(
            new Hmac("Jefe".getBytes(UTF_8))
                .authenticate("what do ya want for nothing?".getBytes(UTF_8)))
        .hasToString("5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843");
    assertThat(
            new Hmac(hex("aa".repeat(131)))
                .authenticate(
                    "Test Using Larger Than Block-Size Key - Hash Key First".getBytes(UTF_8)))
        .hasToString("60e431591ee0b67f0d8a26aacbf5b77f8e0bc6213728c5140546040f0ee37f54");
  }

  @Test
  void x25519MatchesRfc7748() {
    byte[] alice = hex("77076d0a7318a57d3c16c17251b26645df4c2f87ebc0992ab177fba51db92c2a");
    byte[] bob = hex("5dab087e624a8a4b79e17f8b83800ee66f3bb1292618b6fd1c2f8b27ff88e0eb");
    byte[] bobPublic = hex("de9edb7d7b7dc1b4d35b61c2ece435373f8343c85b78674dadfc7e146f882b4f");
    assertThat(KeyAgreement.publicKey(alice))
        .isEqualTo(hex("8520f0098930a754748b7ddcb43ef75a0dbf3a0d26381af4eba4a98eaa9b4e6a"));
    assertThat(KeyAgreement.publicKey(bob)).isEqualTo(bobPublic);
    assertThat(KeyAgreement.sharedSecret(alice, bobPublic))
        .isEqualTo(hex("4a5d9d5ba4ce2de1728e3bf480350f25e07e21c947d19e3376f09b3c1e161742"));
    assertThatThrownBy(() -> KeyAgreement.sharedSecret(alice, new byte[32]))
        .hasMessageContaining("small order");
  }

  @Test
  void hkdfMatchesRfc5869() {
    byte[] secret = hex("0b".repeat(22));
    assertThat(
            KeyAgreement.hkdf(
                secret, hex("000102030405060708090a0b0c"), hex("f0f1f2f3f4f5f6f7f8f9"), 42))
        .isEqualTo(
            hex(
                "3cb25f25faacd57a90434f64d0362f2a2d2d0a90cf1a5a4c5db02d56ecc4c5bf34007208d5b887185865"));
    assertThat(KeyAgreement.hkdf(secret, new byte[0], new byte[0], 42))
        .isEqualTo(
            hex(
                "8da4e775a563c18f715f802a063c5a31b8a11f5c5ee1879ec3454e5f3c738d2d9d201395faa4b61a96c8"));
  }

  @Test
  void ed25519MatchesRfc8032() {
    Signing key =
        new Ed25519Signing(hex("9d61b19deffd5a60ba844af492ec2cc44449c5697b326919703bac031cae7f60"));
    Bytes signature = key.sign(new byte[0]);
    assertThat(signature)
        .hasToString(
            "e5564300c360ac729086e2cc806e828a84877f1eb8e5d974d873e065224901555fb8821590a33bacc61e39701cf9b46bd25bf5f0595bbe24655141438e7a100b");
    assertThat(key.verifies(new byte[0], signature)).isTrue();
    assertThat(key.verifies(new byte[1], signature)).isFalse();
    assertThat(key.verifies(new byte[0], Bytes.NONE)).isFalse();
    for (int bit = 0; bit < 512; bit += 7) {
      assertThat(key.verifies(new byte[0], Bytes.of(flipped(signature.toArray(), bit)))).isFalse();
    }
  }

  @Test
  void aesMatchesFips197() {
    Aes key = new Aes(hex("000102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f"));
    Bytes plain = Bytes.of(hex("00112233445566778899aabbccddeeff"));
    assertThat(key.encrypt(plain)).hasToString("8ea2b7ca516745bfeafc49904b496089");
    assertThat(key.decrypt(key.encrypt(plain))).isEqualTo(plain);
  }

  /** The first value is FIPS 180's, and the second is sha256sum's of the first. */
  @Test
  void aChainIsSha256OverAndOver() {
    Sha256 sha256 = new KeyDirectory(1).keyringOf("A").sha256();
    Bytes abc = Bytes.of("abc".getBytes(UTF_8));
    assertThat(sha256.hash(abc, 1))
        .hasToString("ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
    assertThat(sha256.hash(abc, 2))
        .hasToString("4f8b42c22dd3729b519ba6f68d2da7cc5b2d606d05daed5ad5128cc03e6c6358");
    assertThat(sha256.leads(sha256.hash(abc, 2), 3, sha256.hash(abc, 5))).isTrue();
    assertThat(sha256.leads(abc, -1, abc)).isFalse();
  }

  @Test
  void onlyThePairSharesItsKey() {
    byte[] message = {1, 2, 3};
    KeyDirectory keys = new KeyDirectory(1);
    Bytes tag = keys.keyringOf("S").sharedWith("T").authenticate(message);
    assertThat(keys.keyringOf("T").sharedWith("S").verifies(message, tag)).isTrue();
    assertThat(new KeyDirectory(1).keyringOf("T").sharedWith("S").verifies(message, tag)).isTrue();
    assertThat(new KeyDirectory(2).keyringOf("T").sharedWith("S").verifies(message, tag)).isFalse();
    for (String peer : List.of("S", "T", "M")) {
      assertThat(keys.keyringOf("M").sharedWith(peer).verifies(message, tag)).isFalse();
    }
  }

  @Test
  void everyFlippedBitAndEveryTruncationFails() {
    Hmac key = new Hmac(hex("0b".repeat(32)));
    byte[] message = hex("ab".repeat(32));
    Bytes tag = key.authenticate(message);
    for (int bit = 0; bit < 256; bit++) {
      assertThat(key.verifies(flipped(message, bit), tag)).isFalse();
      assertThat(key.verifies(message, Bytes.of(flipped(tag.toArray(), bit)))).isFalse();
    }
    assertThat(key.verifies(message, Bytes.of(Arrays.copyOf(tag.toArray(), 31)))).isFalse();
  }

  private static byte[] flipped(byte[] bytes, int bit) {
    byte[] copy = bytes.clone();
    copy[bit / 8] ^= (byte) (1 << (bit % 8));
    return copy;
  }

  @Test
  void aPairsKeyIsBoundToBothPublicKeysItsPurposeAndTheSeed() {
    KeyDirectory keys = new KeyDirectory(0);
    byte[] own = keys.secret("S", "agreement");
    byte[] other = KeyAgreement.publicKey(keys.secret("T", "agreement"));
    String both =
        Stream.of(KeyAgreement.publicKey(own), other)
            .map(HexFormat.of()::formatHex)
            .collect(Collectors.joining());
    assertThat(new KeyDirectory(7).agreed("T", "S", "mac"))
        .isEqualTo(
            KeyAgreement.hkdf(
                KeyAgreement.sharedSecret(own, other),
                "hopcheck".getBytes(UTF_8),
                hex(both + HexFormat.of().formatHex("mac 7".getBytes(UTF_8))),
                32));
  }
}
