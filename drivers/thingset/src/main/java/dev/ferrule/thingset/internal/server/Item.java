package dev.ferrule.thingset.internal.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.value.TypeCheck;
import dev.ferrule.text.internal.Texts;
import dev.ferrule.thingset.ThingSetItem;
import dev.ferrule.thingset.ThingSetLevel;
import dev.ferrule.thingset.internal.Names;
import dev.ferrule.thingset.internal.Status;
import dev.ferrule.thingset.internal.frames.Data;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** A value with a type; or records, whose children are their fields. */
final class Item extends DataObject implements ThingSetItem {
  static final int MAX_DECIMALS = 9;
  static final int MAX_CAPACITY = 65_536;

  private static final int SHORTEST = -1;

  final Type type;
  ThingSetLevel writeLevel;
  Consumer<Value> listener = written -> {};

  private Predicate<Value> check = offered -> true;
  private int decimals = SHORTEST;
  private int capacity = 1024;
  private volatile Value value;

  Item(String path, Type type, Value initial) {
    super(path);
    this.type = type;
    this.value = TypeCheck.conform(initial, type);
    this.capacity = Math.max(capacity, sizeOf(value));
    this.writeLevel =
        Names.isReadOnly(path) || isRecords() ? ThingSetLevel.NOBODY : ThingSetLevel.EVERYONE;
  }

  @Override
  public Item access(ThingSetLevel read, ThingSetLevel write) {
    if (isRecords() && write != ThingSetLevel.NOBODY) {
      throw new UsageException("Clients cannot write records. Let nobody write them.");
    }
    readLevel = read;
    writeLevel = write;
    return this;
  }

  @Override
  public Item decimals(int decimals) {
    if (decimals < 0 || decimals > MAX_DECIMALS) {
      throw new UsageException("Give from 0 to " + MAX_DECIMALS + " decimals.");
    }
    this.decimals = decimals;
    return this;
  }

  @Override
  public Item capacity(int capacity) {
    if (capacity < sizeOf(value) || capacity > MAX_CAPACITY) {
      throw new UsageException(
          "Give a capacity from " + sizeOf(value) + ", which it holds, to " + MAX_CAPACITY + ".");
    }
    this.capacity = capacity;
    return this;
  }

  @Override
  public Item accepting(Predicate<Value> check) {
    this.check = this.check.and(check);
    return this;
  }

  @Override
  public Item onWrite(Consumer<Value> listener) {
    this.listener = this.listener.andThen(listener);
    return this;
  }

  @Override
  public Value value() {
    return value;
  }

  @Override
  public void set(Object value) {
    this.value = fitted(Value.from(value));
  }

  Value fitted(Value given) {
    Value conformed = TypeCheck.conform(given, type);
    if (sizeOf(conformed) > capacity) {
      throw new UsageException(
          Texts.quote(path) + " has a capacity of " + capacity + ". Give less.");
    }
    return conformed;
  }

  boolean accepts(Value offered) {
    return check.test(offered);
  }

  boolean isRecords() {
    return type instanceof Type.Array array && array.element() instanceof Type.Struct;
  }

  /** The value that a client's data stands for, if it passes every check. */
  Value check(Data data, Client client) {
    boolean v02 = client.framing.version().isV02();
    Value offered = Coding.decode(data, type, client);
    if (sizeOf(offered) > capacity) {
      throw (v02 ? Status.INVALID_VALUE : Status.REQUEST_TOO_LARGE)
          .refusal(name() + " has a capacity of " + capacity);
    } else if (!accepts(offered)) {
      throw (v02 ? Status.INVALID_VALUE : Status.BAD_REQUEST)
          .refusal(name() + " does not take that value");
    }
    return offered;
  }

  /** As a reply shows it; for records, their count. */
  Data shown(Client client) {
    return isRecords() ? Data.of(value.asList().size()) : shown(value, client);
  }

  /** One of the records, if there are that many. */
  Optional<Data> row(int index, Client client, boolean byId) {
    List<Value> rows = value.asList();
    if (index >= rows.size()) {
      return Optional.empty();
    }
    Map<String, Value> row = rows.get(index).asStruct();
    return Optional.of(
        Data.pairs(
            children,
            field -> field.key(byId),
            field -> shown(requireNonNull(row.get(field.name())), client)));
  }

  private Data shown(Value part, Client client) {
    if (part instanceof Value.Array array) {
      return Data.items(array.elements(), element -> shown(element, client));
    } else if (!(part instanceof Value.Real real)
        || decimals == SHORTEST
        || !Double.isFinite(real.value())) {
      return Data.of(part);
    } else {
      BigDecimal rounded = new BigDecimal(real.toString()).setScale(decimals, RoundingMode.HALF_UP);
      if (decimals == 0 && rounded.unscaledValue().bitLength() < Long.SIZE) {
        return new Data.Int(rounded.unscaledValue());
      }
      return real.single() && client.isBinary() ? Data.of(part) : new Data.Decimal(rounded);
    }
  }

  private static int sizeOf(Value value) {
    if (value instanceof Value.Text text) {
      return text.value().getBytes(UTF_8).length;
    } else if (value instanceof Value.Bytes bytes) {
      return bytes.value().length;
    }
    return value instanceof Value.Array array ? array.elements().size() : 0;
  }
}
