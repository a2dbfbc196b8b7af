package dev.ferrule.mspec.internal.suite;

import dev.ferrule.mspec.DynamicMessage;
import dev.ferrule.mspec.MessageCodec;
import dev.ferrule.mspec.internal.interpret.Interpreter;
import dev.ferrule.mspec.internal.model.Variable;
import dev.ferrule.text.internal.Hex;
import dev.ferrule.text.internal.Texts;
import dev.ferrule.wire.BitReader;
import dev.ferrule.wire.BitWriter;
import dev.ferrule.wire.DecodeException;
import dev.ferrule.wire.EncodeException;
import dev.ferrule.wire.codec.Leaf;
import dev.ferrule.wire.codec.Values;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One vector: bytes, and the leaves that serializing their message must write, as text. */
public record TestCase(
    String name,
    String raw,
    String rootType,
    List<String> arguments,
    ByteOrder order,
    List<Leaf> leaves) {

  /** Parses, compares every leaf and compares the bytes; gives the first difference, if any. */
  public Optional<String> run(Interpreter interpreter) {
    try {
      byte[] bytes = Hex.parse(raw);
      DynamicMessage message = codec(interpreter).decode(new BitReader(bytes).order(order));
      List<Leaf> written = new ArrayList<>();
      message.serialize(new BitWriter().order(order).trace(written::add));
      return compare(written).or(() -> compare(bytes, message.serialize(order)));
    } catch (DecodeException e) {
      return Optional.of("does not parse: " + e.getMessage());
    } catch (EncodeException e) {
      return Optional.of("does not serialize: " + e.getMessage());
    } catch (IllegalArgumentException e) {
      return Optional.of(String.valueOf(e.getMessage()));
    }
  }

  /** Arguments go by position, whatever their elements are called. */
  public MessageCodec codec(Interpreter interpreter) {
    List<Variable> parameters = interpreter.type(rootType).root().parameters();
    if (parameters.size() != arguments.size()) {
      throw new IllegalArgumentException(
          rootType
              + " takes "
              + parameters.size()
              + " argument(s), but the case has "
              + arguments.size()
              + ".");
    }
    Map<String, String> named = new HashMap<>();
    parameters.forEach(parameter -> named.put(parameter.name(), arguments.get(named.size())));
    return interpreter.codec(rootType, named);
  }

  private Optional<String> compare(List<Leaf> written) {
    for (int i = 0; i < Math.max(leaves.size(), written.size()); i++) {
      if (i >= leaves.size() || i >= written.size() || !matches(leaves.get(i), written.get(i))) {
        return Optional.of(
            "leaf "
                + (i + 1)
                + ": expected "
                + describe(leaves, i)
                + ", found "
                + describe(written, i));
      }
    }
    return Optional.empty();
  }

  private static Optional<String> compare(byte[] expected, byte[] found) {
    int at = Arrays.mismatch(expected, found);
    return at < 0
        ? Optional.empty()
        : Optional.of(
            "serializing differs from byte "
                + at
                + " on: expected "
                + rest(expected, at)
                + ", found "
                + rest(found, at));
  }

  private static String rest(byte[] bytes, int from) {
    return from == bytes.length
        ? "the end"
        : Hex.excerpt(Arrays.copyOfRange(bytes, from, bytes.length));
  }

  private static boolean matches(Leaf expected, Leaf found) {
    return expected.name().equals(found.name())
        && expected.dataType().equals(found.dataType())
        && expected.bits() == found.bits()
        && sameValue(expected.value().toString().strip(), found);
  }

  private static boolean sameValue(String expected, Leaf found) {
    try {
      if (found.value() instanceof Float real) {
        return real.equals(Float.valueOf(expected));
      }
      if (found.value() instanceof Double real) {
        return real.equals(Double.valueOf(expected));
      }
    } catch (NumberFormatException e) {
      return false;
    }
    return found.dataType().equals("byte")
        ? text(found).equalsIgnoreCase(expected)
        : text(found).equals(expected);
  }

  private static String text(Leaf leaf) {
    Object value = leaf.value();
    if (value instanceof String text) {
      return text.replaceAll("[\\p{Cntrl}&&[^\\t\\n]]", "").strip();
    }
    if (leaf.dataType().equals("byte")) {
      return "0x"
          + (value instanceof Long number
              ? HexFormat.of().toHexDigits(number.byteValue())
              : Values.show(value));
    }
    return leaf.dataType().equals("uint") ? Values.showUnsigned(value) : value.toString();
  }

  private static String describe(List<Leaf> leaves, int index) {
    if (index >= leaves.size()) {
      return "no more";
    }
    Leaf leaf = leaves.get(index);
    return leaf.name()
        + " ("
        + leaf.dataType()
        + " "
        + leaf.bits()
        + ") = "
        + Texts.quote(text(leaf));
  }
}
