package hopcheck.tla;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import tlc2.value.impl.BoolValue;
import tlc2.value.impl.Enumerable;
import tlc2.value.impl.FcnLambdaValue;
import tlc2.value.impl.FcnRcdValue;
import tlc2.value.impl.IntValue;
import tlc2.value.impl.RecordValue;
import tlc2.value.impl.SetEnumValue;
import tlc2.value.impl.StringValue;
import tlc2.value.impl.TupleValue;
import tlc2.value.impl.Value;

/**
 * A cache key: a sequence of TLC's values, written out in full as integers. It is not a hash, so
 * equal keys always mean equal values. Equal values can have different keys, such as a set in two
 * orders.
 */
final class ValueKey {
  private static final int ABSENT = 0;
  private static final int BOOLEAN = 1;
  private static final int INTEGER = 2;
  private static final int STRING = 3;
  private static final int TUPLE = 4;
  private static final int SET = 5;
  private static final int RECORD = 6;
  private static final int FUNCTION = 7;
  private static final int TAG_BITS = 3;

  private int[] words = new int[64];
  private int size;
  private int hash;

  /** Null stands for a variable that has no value yet, or a function that has none at a point. */
  void add(@Nullable Value value) {
    if (value instanceof StringValue string) {
      header(STRING, string.val.getTok());
    } else if (value instanceof IntValue integer) {
      integer(integer.val);
    } else if (value instanceof RecordValue record) {
      header(RECORD, record.names.length);
      for (int i = 0; i < record.names.length; i++) {
        word(record.names[i].getTok());
        add(record.values[i]);
      }
    } else if (value instanceof TupleValue tuple) {
      header(TUPLE, tuple.elems.length);
      for (Value element : tuple.elems) {
        add(element);
      }
    } else if (value instanceof SetEnumValue set) {
      header(SET, set.elems.size());
      for (int i = 0; i < set.elems.size(); i++) {
        add(set.elems.elementAt(i));
      }
    } else if (value instanceof FcnRcdValue function) {
      header(FUNCTION, function.values.length);
      for (int i = 0; i < function.values.length; i++) {
        add(function.intv == null ? function.domain[i] : IntValue.gen(function.intv.low + i));
        add(function.values[i]);
      }
    } else if (value instanceof BoolValue truth) {
      header(BOOLEAN, truth.val ? 1 : 0);
    } else if (value == null) {
      header(ABSENT, 0);
    } else if (value instanceof FcnLambdaValue || value instanceof Enumerable) {
      add(listed(value));
    } else {
      throw new IllegalArgumentException("a cached definition cannot depend on " + value);
    }
  }

  /** Adds only function[point], if that is cheap to find, and otherwise the whole function. */
  void addPart(@Nullable Value function, Value point) {
    if (function != null && listed(function) instanceof FcnRcdValue table && table.intv == null) {
      header(ABSENT, 1);
      add(table.select(point));
    } else {
      add(function);
    }
  }

  /** TLC keeps some sets and functions as formulas. This lists their elements. */
  static Value listed(Value value) {
    if (value instanceof FcnLambdaValue) {
      return value.toFcnRcd();
    }
    return value instanceof Enumerable ? value.toSetEnum() : value;
  }

  private void integer(int number) {
    header(INTEGER, 0);
    word(number);
  }

  private void header(int tag, int content) {
    word(content << TAG_BITS | tag);
  }

  private void word(int word) {
    if (size == words.length) {
      words = Arrays.copyOf(words, 4 * size);
    }
    words[size++] = word;
    hash = hash * 0x9E3779B1 + word;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ValueKey key && Arrays.equals(words, 0, size, key.words, 0, key.size);
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
