package dev.ferrule.modbus.internal.server;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Limits;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.spi.SimulatedValues;
import dev.ferrule.core.internal.value.TypeCheck;
import dev.ferrule.schema.internal.AddressRange;
import dev.ferrule.schema.internal.Field;
import dev.ferrule.schema.internal.Schema;
import dev.ferrule.schema.internal.expr.Absence;
import dev.ferrule.schema.internal.expr.Evaluation;
import dev.ferrule.schema.internal.expr.Input;
import dev.ferrule.schema.internal.expr.RawValues;
import dev.ferrule.schema.internal.write.Inverse;
import dev.ferrule.schema.internal.write.Route;
import dev.ferrule.text.internal.Suggestions;
import dev.ferrule.text.internal.Texts;
import java.util.List;
import java.util.Optional;

/** A simulated unit's registers, by its schema's names or by any address or expression. */
public record FieldValues(Schema schema, SimulatedUnit unit) implements SimulatedValues {
  @Override
  public Value get(String point) {
    Field field = field(point);
    Evaluation evaluation = inputsOf(field).evaluation();
    Value value = field.formula().expr().value(evaluation);
    Absence absence = evaluation.takeAbsence();
    if (absence != null) {
      throw new DeviceException(absence.quality(), absence.reason());
    }
    return value;
  }

  @Override
  public void set(String point, Value value) {
    Field field = field(point);
    Inverse inverse =
        Inverse.of(field.formula())
            .orElseThrow(
                () ->
                    new UsageException(
                        "A value of "
                            + Texts.quote(point)
                            + " does not tell what its registers hold. Set those, as in hr:10."));
    AddressRange range = inverse.range();
    RawValues raw = inputsOf(field);
    inverse.encode(
        TypeCheck.conform(value, field.point().type()),
        Limits.NONE,
        Route.direct(range.table()),
        raw);
    for (int address = range.start(); address < range.end(); address++) {
      unit.load(range.table(), address, raw.get(range.table(), address));
    }
  }

  private RawValues inputsOf(Field field) {
    RawValues raw = new RawValues();
    for (Input input : field.inputs()) {
      AddressRange range = input.range();
      for (int address = range.start(); address < range.end(); address++) {
        raw.put(range.table(), address, unit.held(range.table(), address));
      }
    }
    return raw;
  }

  private Field field(String point) {
    Optional<Field> field = schema.field(point).or(() -> schema.adHoc(point));
    if (field.isEmpty()) {
      List<String> known = schema.fields().stream().map(Field::toString).toList();
      throw new UsageException(
          Texts.quote(point)
              + " is no address, and no field of the URI's schema."
              + Suggestions.didYouMean(point, known));
    }
    return field.get();
  }
}
