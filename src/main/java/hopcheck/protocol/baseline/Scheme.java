package hopcheck.protocol.baseline;

import hopcheck.protocol.HopCounts;
import hopcheck.protocol.PacketKind;
import hopcheck.protocol.Query;
import hopcheck.protocol.Trails;
import hopcheck.protocol.Vocabulary;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What sets the three apart. */
enum Scheme {
  AODV,
  S_AODV,
  ARAN;

  enum Check {
    HASH_CHAIN,
    SIGNATURE,
    RELAY_SIGNATURE
  }

  boolean counts() {
    return this != ARAN;
  }

  boolean has(Check check) {
    return switch (check) {
      case HASH_CHAIN -> this == S_AODV;
      case SIGNATURE -> this != AODV;
      case RELAY_SIGNATURE -> this == ARAN;
    };
  }

  Vocabulary vocabulary() {
    List<String> fields = new ArrayList<>(List.of("query", "sequence"));
    fields.addAll(counts() ? HopCounts.FIELDS : List.of());
    fields.addAll(has(Check.SIGNATURE) ? List.of("signature") : List.of());
    return new Vocabulary(
        Words.of(this),
        counts() ? List.of(HopCounts.MAX_NODES) : List.of(),
        Arrays.stream(Check.values()).filter(this::has).map(Words::of).toList(),
        counts() ? List.of(HopCounts.TOO_LONG, Query.STALE) : List.of(Query.STALE),
        Arrays.stream(Trails.Property.values())
            .filter(p -> counts() || p != Trails.Property.LENGTH)
            .map(Words::of)
            .toList(),
        List.of(PacketKind.REQUEST, PacketKind.REPLY),
        List.of("source", "target", Trails.OLD_EDIT),
        List.copyOf(fields));
  }
}
