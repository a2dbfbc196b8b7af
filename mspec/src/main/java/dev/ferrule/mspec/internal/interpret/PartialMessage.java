package dev.ferrule.mspec.internal.interpret;

import static java.util.Objects.requireNonNull;

import dev.ferrule.mspec.DynamicMessage.Field;
import dev.ferrule.mspec.internal.model.Step;
import dev.ferrule.mspec.internal.model.StructType;
import dev.ferrule.mspec.internal.model.Variable;
import dev.ferrule.wire.BitReader;
import dev.ferrule.wire.DecodeException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * What had been read of a message when its decoding failed.
 *
 * @param fields those on the wire. The last may hold a partial message, or a list of them
 */
public record PartialMessage(String typeName, int bitOffset, int bitLength, List<Field> fields) {

  /** Decodes from the reader's position as far as it can. */
  public static PartialMessage read(
      Interpreter interpreter, String typeName, Map<String, ?> arguments, BitReader in) {
    StructType type = interpreter.type(typeName);
    Frame frame = Frame.forReading(type, in, false);
    frame.begun = new ArrayList<>();
    try {
      new TypeCodec(interpreter, type, arguments).decode(frame);
      return of(frame, List.of());
    } catch (DecodeException e) {
      return of(frame, List.of(e.path().split("\\.")));
    }
  }

  /** The path leads from this message to the field that failed. */
  private static PartialMessage of(Frame frame, List<String> path) {
    StructType type = requireNonNull(frame.reached);
    String failed = path.isEmpty() ? "" : path.get(0);
    int start = frame.spans[frame.spans.length - 2];
    int end = start;
    List<Field> fields = new ArrayList<>();
    for (Step step : type.steps()) {
      if (step instanceof Step.Field declared) {
        Field field = field(frame, declared.variable());
        if (field.value() == null && failed.split("\\[", -1)[0].equals(field.name())) {
          field = unfinished(frame, field, path);
        }
        if (field.value() != null) {
          fields.add(field);
          end = Math.max(end, field.bitOffset() + field.bitLength());
        }
      }
    }
    return new PartialMessage(type.name(), start, end - start, fields);
  }

  private static Field field(Frame frame, Variable variable) {
    int start = frame.spans[2 * variable.slot()];
    int end = frame.spans[2 * variable.slot() + 1];
    return new Field(variable.key(), frame.slots[variable.slot()], start, Math.max(0, end - start));
  }

  /** Fills the field that failed with the messages that were begun in it. */
  private static Field unfinished(Frame frame, Field field, List<String> path) {
    List<Frame> inside =
        requireNonNull(frame.begun).stream()
            .filter(inner -> inner.reached != null)
            .filter(inner -> inner.spans[inner.spans.length - 2] >= field.bitOffset())
            .toList();
    if (inside.isEmpty()) {
      return field;
    }
    List<PartialMessage> messages =
        inside.stream().map(inner -> of(inner, path.subList(1, path.size()))).toList();
    PartialMessage last = messages.get(messages.size() - 1);
    return new Field(
        field.name(),
        path.get(0).endsWith("]") ? messages : last,
        field.bitOffset(),
        last.bitOffset + last.bitLength - field.bitOffset());
  }
}
