package dev.ferrule.schema.internal.read;

import dev.ferrule.core.Point;
import dev.ferrule.schema.internal.AddressRange;
import dev.ferrule.schema.internal.Field;
import dev.ferrule.schema.internal.expr.Expr;
import dev.ferrule.schema.internal.expr.Input;
import dev.ferrule.schema.internal.expr.PlainNumber;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Fields that are read together, and all that follows from them whatever the device. A fleet of one
 * kind shares one. The fields' slots are numbered through, field after field. Thread-safe.
 */
final class Selection {
  /**
   * A field, whose slots are those from {@code first} up to {@code end}.
   *
   * @param floatAddress where it is, if it is a plain float with no markers; else -1
   */
  record Step(
      Point point, Expr expr, int first, int end, @Nullable PlainNumber plain, int floatAddress) {
    boolean isBareFloat() {
      return floatAddress >= 0;
    }
  }

  private record Key(List<Field> fields, ReadSettings settings) {}

  /** An entry lasts as long as a plan has its selection, which holds the key. */
  private static final Map<Key, WeakReference<Selection>> IN_USE = new WeakHashMap<>();

  /** By slot. */
  final List<Input> inputs;

  /** By field, what a poll needs of it, laid out for the loop that makes the readings. */
  final Step[] steps;

  private final Key key;
  private volatile @Nullable Layout first;

  private Selection(Key key) {
    this.key = key;
    this.inputs = key.fields.stream().flatMap(field -> field.inputs().stream()).toList();
    this.steps = new Step[key.fields.size()];
    for (int i = 0, slot = 0; i < steps.length; slot = steps[i++].end) {
      steps[i] = stepOf(key.fields.get(i), slot);
    }
  }

  private static Step stepOf(Field field, int first) {
    Expr expr = field.formula().expr();
    int end = first + field.inputs().size();
    PlainNumber plain = PlainNumber.of(expr, first);
    if (plain == null || end - first != (plain.exponent() == null ? 1 : 2)) {
      return new Step(field.point(), expr, first, end, null, -1);
    }
    boolean bare = plain.form() == PlainNumber.Form.FLOAT && plain.markers().length == 0;
    return new Step(field.point(), expr, first, end, plain, bare ? plain.address() : -1);
  }

  static Selection of(List<Field> fields, ReadSettings settings) {
    Key key = new Key(List.copyOf(fields), settings);
    synchronized (IN_USE) {
      WeakReference<Selection> known = IN_USE.get(key);
      Selection selection = known == null ? null : known.get();
      if (selection == null) {
        selection = new Selection(key);
        IN_USE.remove(key);
        IN_USE.put(key, new WeakReference<>(selection));
      }
      return selection;
    }
  }

  List<Field> fields() {
    return key.fields;
  }

  Layout layout(Quirks quirks, Map<AddressRange, Reply> known) {
    if (!quirks.hasNone() || !known.isEmpty()) {
      return new Layout(this, key.settings, quirks, known);
    }
    // With nothing cached, no poll changes a layout, so devices can share it.
    Layout shared = first;
    if (shared == null) {
      shared = new Layout(this, key.settings, quirks, known);
      first = shared;
    }
    return shared;
  }
}
