package dev.ferrule.msr.internal;

import static java.util.Objects.requireNonNull;

import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** How a variable lies in memory, which is also how it travels in hex and Base64. */
public sealed interface Layout permits NumberType, Layout.Repeat, Layout.Compound, Layout.Opaque {
  /** In bytes. */
  int size();

  Type type();

  Value decode(ByteBuffer bytes, int at);

  /** The value must be of this layout's {@link #type}. */
  void encode(Value value, ByteBuffer bytes, int at);

  /** How many numbers it holds. They are counted row by row and member by member. */
  int numbers();

  NumberType typeOf(int number);

  int offsetOf(int number);

  /** What a vector or matrix is made of; otherwise this layout itself. */
  default Layout element() {
    return this;
  }

  default int elements() {
    return size() / element().size();
  }

  /** A vector, or with vectors as its items, a matrix. */
  record Repeat(Layout item, int length) implements Layout {
    @Override
    public int size() {
      return item.size() * length;
    }

    @Override
    public Type type() {
      return new Type.Array(item.type(), length);
    }

    @Override
    public Value decode(ByteBuffer bytes, int at) {
      return new Value.Array(
          IntStream.range(0, length)
              .mapToObj(i -> item.decode(bytes, at + i * item.size()))
              .toList());
    }

    @Override
    public void encode(Value value, ByteBuffer bytes, int at) {
      for (int i = 0; i < length; i++) {
        item.encode(value.asList().get(i), bytes, at + i * item.size());
      }
    }

    @Override
    public int numbers() {
      return item.numbers() * length;
    }

    @Override
    public NumberType typeOf(int number) {
      return item.typeOf(number % item.numbers());
    }

    @Override
    public int offsetOf(int number) {
      return number / item.numbers() * item.size() + item.offsetOf(number % item.numbers());
    }

    @Override
    public Layout element() {
      return item.element();
    }
  }

  /** A member of a compound, which starts at its {@code firstNumber}. */
  record Field(String name, Layout layout, int offset, int firstNumber) {}

  /** A C struct. */
  record Compound(List<Field> fields, int size, int numbers) implements Layout {
    @Override
    public Type type() {
      Map<String, Type> members = new LinkedHashMap<>();
      fields.forEach(field -> members.put(field.name, field.layout.type()));
      return new Type.Struct(members);
    }

    @Override
    public Value decode(ByteBuffer bytes, int at) {
      Map<String, Value> members = new LinkedHashMap<>();
      for (Field field : fields) {
        members.put(field.name, field.layout.decode(bytes, at + field.offset));
      }
      return new Value.Struct(members);
    }

    @Override
    public void encode(Value value, ByteBuffer bytes, int at) {
      for (Field field : fields) {
        field.layout.encode(
            requireNonNull(value.asStruct().get(field.name)), bytes, at + field.offset);
      }
    }

    @Override
    public NumberType typeOf(int number) {
      Field field = holding(number);
      return field.layout.typeOf(number - field.firstNumber);
    }

    @Override
    public int offsetOf(int number) {
      Field field = holding(number);
      return field.offset + field.layout.offsetOf(number - field.firstNumber);
    }

    private Field holding(int number) {
      int index = fields.size() - 1;
      while (fields.get(index).firstNumber > number) {
        index--;
      }
      return fields.get(index);
    }
  }

  /** Bytes whose meaning the server does not tell in a way that is known. */
  record Opaque(int size) implements Layout {
    @Override
    public Type type() {
      return Type.BYTES;
    }

    @Override
    public Value decode(ByteBuffer bytes, int at) {
      byte[] copy = new byte[size];
      bytes.get(at, copy);
      return new Value.Bytes(copy);
    }

    @Override
    public void encode(Value value, ByteBuffer bytes, int at) {
      if (value.asBytes().length != size) {
        throw new UsageException("It has " + size + " bytes. Give exactly that many.");
      }
      bytes.put(at, value.asBytes());
    }

    @Override
    public int numbers() {
      return size;
    }

    @Override
    public NumberType typeOf(int number) {
      return NumberType.TUCHAR;
    }

    @Override
    public int offsetOf(int number) {
      return number;
    }
  }
}
