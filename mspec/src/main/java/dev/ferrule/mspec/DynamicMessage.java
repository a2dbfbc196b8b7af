package dev.ferrule.mspec;

import dev.ferrule.wire.Message;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A message of an interpreted spec. Equal to another if the same type holds the same values. */
public interface DynamicMessage extends Message {
  /**
   * A field and where it lay in the input. The offset is -1 for one that was not on the wire.
   *
   * @param value a Long, Float, Double, Boolean, String, {@code byte[]}, {@link
   *     dev.ferrule.wire.EnumValue}, message, list of those, or null; a BigInteger for a {@code
   *     uint 64} beyond a long
   */
  record Field(String name, @Nullable Object value, int bitOffset, int bitLength) {}

  /** The most specific type. */
  String typeName();

  /** Where this message began in the input, in bits; -1 if it was built. */
  int bitOffset();

  /** How many bits of the input it took. */
  int bitLength();

  /** All fields in wire order, inherited ones included, with the values that were read. */
  List<Field> fields();

  /**
   * The message as JSON would hold it: {@code "$type"}, the fields, and under {@code "$reserved"}
   * those reserved fields that differ from the spec. Enums are names and bytes are hex.
   */
  Map<String, @Nullable Object> toMap();
}
