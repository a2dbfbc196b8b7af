package dev.ferrule.schema.internal.expr;

import dev.ferrule.core.Type;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.Decimals;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;

/** An expression that gives text. */
public sealed interface TextExpr extends Expr {
  String text(Evaluation in);

  @Override
  default Type type() {
    return Type.TEXT;
  }

  @Override
  default Value value(Evaluation in) {
    return Value.of(text(in));
  }

  /** {@code 'V'}. */
  record Literal(String text) implements TextExpr {
    @Override
    public String text(Evaluation in) {
      return text;
    }
  }

  /** {@code utf8(hr:0#8)}. */
  record Characters(Raw raw, TextFormat format) implements TextExpr {
    @Override
    public String text(Evaluation in) {
      String text = format.decode(raw.bytes(in));
      if (text == null) {
        in.lack(Absence.MALFORMED_TEXT);
        return "";
      }
      return text;
    }
  }

  /** {@code hexstring}, {@code eui48}, {@code ipv4addr} and {@code ipv6addr}. */
  record Notated(Raw raw, Notation notation) implements TextExpr {
    @Override
    public String text(Evaluation in) {
      return notation.format(raw.bytes(in));
    }
  }

  /** {@code enum(hr:0 ; 0->'Off' ; 1->'On')}. The keys are unsigned. */
  record Enumeration(Raw raw, Map<Long, String> names) implements TextExpr {
    @Override
    public String text(Evaluation in) {
      long key = raw.bits(in);
      String name = in.lacksValue() ? "" : names.get(key);
      if (name != null) {
        return name;
      }
      byte[] bytes = new byte[raw.width() / Byte.SIZE];
      ByteBuffer.allocate(Long.BYTES).putLong(key).get(Long.BYTES - bytes.length, bytes);
      return "No mapping for value " + Notation.HEX.format(bytes);
    }
  }

  /** The choice that {@code boolean(c:0 ; 'Off' ; 'On')} makes. */
  record Choice(FlagExpr condition, String whenFalse, String whenTrue) implements TextExpr {
    @Override
    public String text(Evaluation in) {
      return condition.flag(in) ? whenTrue : whenFalse;
    }
  }

  /** A piece of {@code concat}, or a choice: empty if the device does not implement it. */
  record OrEmpty(TextExpr inner) implements TextExpr {
    @Override
    public String text(Evaluation in) {
      return in.textOrEmpty(inner);
    }
  }

  /** {@code concat(Major, '.', Minor)}. */
  record Concat(List<TextExpr> pieces) implements TextExpr {
    @Override
    public String text(Evaluation in) {
      StringBuilder text = new StringBuilder();
      for (TextExpr piece : pieces) {
        text.append(piece.text(in));
      }
      return text.toString();
    }
  }

  /** A number or a boolean as a piece of text. */
  record Printed(Expr inner) implements TextExpr {
    @Override
    public String text(Evaluation in) {
      Value value = inner.value(in);
      return value instanceof Value.Real real ? Decimals.shortest(real.value()) : value.toString();
    }
  }

  /** Another field, whose slots start at {@code slot}. */
  record Reference(int slot, TextExpr target) implements TextExpr {
    @Override
    public String text(Evaluation in) {
      in.shift(slot);
      String result = target.text(in);
      in.shift(-slot);
      return result;
    }
  }
}
