package dev.ferrule.wire.codec;

import dev.ferrule.wire.BitReader;
import dev.ferrule.wire.BitWriter;
import dev.ferrule.wire.EncodeException;
import java.nio.charset.StandardCharsets;

/** Integers that are not plain binary. No byte order applies to them. */
public enum NumberEncoding {
  /** A decimal digit per byte. Blanks around the digits are read, zeros are written. */
  ASCII {
    @Override
    public long read(BitReader in, int bits) {
      int start = in.position();
      String text = new String(in.readBytes(bits / 8), StandardCharsets.ISO_8859_1);
      try {
        long value = Long.parseLong(text.strip());
        if (value >= 0) {
          return value;
        }
      } catch (NumberFormatException e) {
        // Reported below, as a negative number is.
      }
      throw in.malformed("", start, "expected decimal digits, found " + Values.inError(text));
    }

    @Override
    public void write(BitWriter out, int bits, long value) {
      out.writeBytes(digits(value, bits / 8).getBytes(StandardCharsets.US_ASCII));
    }
  },

  /** A decimal digit per nibble. */
  BCD {
    @Override
    public long read(BitReader in, int bits) {
      int start = in.position();
      long raw = in.take(bits);
      long value = 0;
      for (int shift = bits - 4; shift >= 0; shift -= 4) {
        long digit = (raw >>> shift) & 0xF;
        if (digit > 9) {
          throw in.malformed("", start, "expected BCD digits, found " + Values.hex(raw));
        }
        value = value * 10 + digit;
      }
      return value;
    }

    @Override
    public void write(BitWriter out, int bits, long value) {
      out.put(bits, Long.parseUnsignedLong(digits(value, bits / 4), 16));
    }
  },

  /** Seven bits per byte, high group first; the top bit says that more follow. */
  VARUDINT,

  /** Like {@link #VARUDINT}, in two's complement. */
  VARDINT;

  /** Reads a number whose field is declared with {@code bits}. */
  public long read(BitReader in, int bits) {
    int start = in.position();
    long group = in.take(8);
    long value = this == VARDINT ? Bits.extendSign(group, 7) : group & 0x7F;
    for (int used = 7; group > 0x7F; used += 7) {
      if (used >= bits || !fits(value, bits - 7)) {
        throw in.malformed("", start, "the number is longer than " + bits + " bits");
      }
      group = in.take(8);
      value = (value << 7) | (group & 0x7F);
    }
    return value;
  }

  public void write(BitWriter out, int bits, long value) {
    if (!fits(value, bits)) {
      throw new EncodeException(value + " does not fit " + bits + " bits");
    }
    for (int shift = (lengthInBits(value) / 8 - 1) * 7; shift >= 0; shift -= 7) {
      long group = this == VARDINT ? value >> shift : value >>> shift;
      out.put(8, (group & 0x7F) | (shift > 0 ? 0x80 : 0));
    }
  }

  /** The length of a value in one of the two variable encodings. */
  public int lengthInBits(long value) {
    int groups = 1;
    while (!fits(value, groups * 7)) {
      groups++;
    }
    return groups * 8;
  }

  private boolean fits(long value, int bits) {
    return bits >= Long.SIZE
        || (this == VARDINT ? Bits.extendSign(value, bits) == value : value >>> bits == 0);
  }

  private static String digits(long value, int count) {
    String digits = Long.toString(value);
    if (value < 0 || digits.length() > count) {
      throw new EncodeException(value + " does not fit " + count + " decimal digits");
    }
    return "0".repeat(count - digits.length()) + digits;
  }
}
