package dev.ferrule.history.internal.format;

import dev.ferrule.core.Value;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZonedDateTime;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Any one value as bytes: a letter for its kind, and its parts. */
public final class ValueCodec {
  /** How deeply lists and structs may nest: more than any driver gives. */
  public static final int MAX_DEPTH = 128;

  private record TimeKind(Class<? extends Temporal> type, Function<String, Temporal> parser) {}

  /** In the order of their stored numbers. */
  private static final List<TimeKind> TIME_KINDS =
      List.of(
          new TimeKind(Instant.class, Instant::parse),
          new TimeKind(LocalDateTime.class, LocalDateTime::parse),
          new TimeKind(LocalDate.class, LocalDate::parse),
          new TimeKind(LocalTime.class, LocalTime::parse),
          new TimeKind(OffsetDateTime.class, OffsetDateTime::parse),
          new TimeKind(ZonedDateTime.class, ZonedDateTime::parse),
          new TimeKind(OffsetTime.class, OffsetTime::parse));

  private ValueCodec() {}

  static boolean nestsWithin(Value value, int depth) {
    Collection<Value> parts;
    if (value instanceof Value.Array array) {
      parts = array.elements();
    } else if (value instanceof Value.Struct struct) {
      parts = struct.members().values();
    } else {
      return true;
    }
    return depth > 0 && parts.stream().allMatch(part -> nestsWithin(part, depth - 1));
  }

  /** Whether 32 bits hold all of it. */
  static boolean isFloat(Value.Real real) {
    return real.single()
        && Double.doubleToRawLongBits((float) real.value())
            == Double.doubleToRawLongBits(real.value());
  }

  static void write(ByteWriter out, Value value) {
    if (value instanceof Value.Bool flag) {
      out.u8(flag.value() ? 'y' : 'n');
    } else if (value instanceof Value.Int integer) {
      out.u8(integer.unsigned() ? 'u' : 'i');
      out.signed(integer.bits());
    } else if (value instanceof Value.Real real && isFloat(real)) {
      out.u8('f');
      out.fixed(RealColumn.FLOAT.bitsOf(real.value()), Float.BYTES);
    } else if (value instanceof Value.Real real) {
      out.u8(real.single() ? 'F' : 'd');
      out.fixed(RealColumn.DOUBLE.bitsOf(real.value()), Double.BYTES);
    } else if (value instanceof Value.Bytes bytes) {
      out.u8('b');
      out.sized(bytes.value());
    } else if (value instanceof Value.Span span) {
      out.u8('p');
      out.signed(span.value().toSeconds());
      out.unsigned(span.value().toNanosPart());
    } else if (value instanceof Value.Array array) {
      out.u8('[');
      out.unsigned(array.elements().size());
      array.elements().forEach(element -> write(out, element));
    } else if (value instanceof Value.Struct struct) {
      out.u8('{');
      out.unsigned(struct.members().size());
      for (Map.Entry<String, Value> member : struct.members().entrySet()) {
        out.text(member.getKey());
        write(out, member.getValue());
      }
    } else if (value instanceof Value.Time time && kindOf(time) >= 0) {
      out.u8('t');
      out.u8(kindOf(time));
      out.text(time.value().toString());
    } else {
      out.u8('s');
      out.text(value.toString());
    }
  }

  static Value read(ByteReader in) {
    return read(in, MAX_DEPTH);
  }

  private static Value read(ByteReader in, int depth) {
    if (depth < 0) {
      throw new DamagedException("a value that nests too deeply");
    }
    return switch (in.u8()) {
      case 'y' -> Value.of(true);
      case 'n' -> Value.of(false);
      case 'i' -> Value.of(in.signed());
      case 'u' -> new Value.Int(in.signed(), true);
      case 'f' -> new Value.Real(RealColumn.FLOAT.valueOf(in.fixed(Float.BYTES)), true);
      case 'F' -> new Value.Real(RealColumn.DOUBLE.valueOf(in.fixed(Double.BYTES)), true);
      case 'd' -> Value.of(RealColumn.DOUBLE.valueOf(in.fixed(Double.BYTES)));
      case 'b' -> new Value.Bytes(in.sized());
      case 'p' -> new Value.Span(Duration.ofSeconds(in.signed(), in.upTo(999_999_999)));
      case 's' -> Value.of(in.text());
      case 't' -> readTime(in);
      case '[' -> {
        List<Value> elements = new ArrayList<>();
        for (int left = in.length(); left > 0; left--) {
          elements.add(read(in, depth - 1));
        }
        yield new Value.Array(elements);
      }
      case '{' -> {
        Map<String, Value> members = new LinkedHashMap<>();
        for (int left = in.length(); left > 0; left--) {
          members.put(in.text(), read(in, depth - 1));
        }
        yield new Value.Struct(members);
      }
      default -> throw new DamagedException("an unknown kind of value");
    };
  }

  private static int kindOf(Value.Time time) {
    return TIME_KINDS.stream()
        .<Class<?>>map(TimeKind::type)
        .toList()
        .indexOf(time.value().getClass());
  }

  private static Value readTime(ByteReader in) {
    try {
      return new Value.Time(TIME_KINDS.get(in.upTo(TIME_KINDS.size() - 1)).parser.apply(in.text()));
    } catch (DateTimeException e) {
      throw new DamagedException("an impossible time");
    }
  }
}
