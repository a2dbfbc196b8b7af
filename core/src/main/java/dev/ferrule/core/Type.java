package dev.ferrule.core;

import java.math.BigInteger;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/** What kind of {@link Value} a point holds. Its {@code toString} is the name that users see. */
public sealed interface Type {
  Type BOOL = new Bool();
  Type INT16 = new Int(16, true);
  Type INT32 = new Int(32, true);
  Type INT64 = new Int(64, true);
  Type UINT16 = new Int(16, false);
  Type FLOAT32 = new Real(32);
  Type FLOAT64 = new Real(64);
  Type TEXT = new Text();
  Type BYTES = new Bytes();
  Type DURATION = new Span();
  Type ANY = new Any();

  /** True or false. */
  record Bool() implements Type {
    @Override
    public String toString() {
      return "bool";
    }
  }

  /** An integer of 1 to 64 bits. */
  record Int(int bits, boolean signed) implements Type {
    public Int {
      if (bits < 1 || bits > Long.SIZE) {
        throw new IllegalArgumentException("An integer has 1 to 64 bits, not " + bits);
      }
    }

    public BigInteger min() {
      return signed ? BigInteger.ONE.shiftLeft(bits - 1).negate() : BigInteger.ZERO;
    }

    public BigInteger max() {
      return BigInteger.ONE.shiftLeft(signed ? bits - 1 : bits).subtract(BigInteger.ONE);
    }

    @Override
    public String toString() {
      return (signed ? "int" : "uint") + bits;
    }
  }

  /** A floating-point number of 32 or 64 bits. */
  record Real(int bits) implements Type {
    public Real {
      if (bits != Float.SIZE && bits != Double.SIZE) {
        throw new IllegalArgumentException("A real has 32 or 64 bits, not " + bits);
      }
    }

    @Override
    public String toString() {
      return "float" + bits;
    }
  }

  /** Characters, or one of a set of names. */
  record Text() implements Type {
    @Override
    public String toString() {
      return "text";
    }
  }

  /** Bytes with no further meaning. */
  record Bytes() implements Type {
    @Override
    public String toString() {
      return "bytes";
    }
  }

  /** A moment, or what a calendar or a clock without a time zone shows. */
  enum Time implements Type {
    /** Holds an {@link java.time.Instant}. */
    INSTANT,
    /** Holds a {@link java.time.LocalDateTime}. */
    DATE_TIME,
    /** Holds a {@link java.time.LocalDate}. */
    DATE,
    /** Holds a {@link java.time.LocalTime}. */
    TIME_OF_DAY;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /** A length of time. */
  record Span() implements Type {
    @Override
    public String toString() {
      return "duration";
    }
  }

  /** A list. A matrix is a list of rows. */
  record Array(Type element, int length) implements Type {
    /** The length of a list that may have any number of elements. */
    public static final int VARIABLE = -1;

    @Override
    public String toString() {
      StringBuilder lengths = new StringBuilder();
      Type inner = this;
      while (inner instanceof Array array) {
        lengths.append(array.length == VARIABLE ? "[]" : "[" + array.length + "]");
        inner = array.element;
      }
      return inner.toString() + lengths;
    }
  }

  /** Named members, in order. */
  record Struct(Map<String, Type> members) implements Type {
    public Struct {
      members = Collections.unmodifiableMap(new LinkedHashMap<>(members));
    }

    @Override
    public String toString() {
      return "struct";
    }
  }

  /** For a device that does not tell its types. */
  record Any() implements Type {
    @Override
    public String toString() {
      return "any";
    }
  }
}
