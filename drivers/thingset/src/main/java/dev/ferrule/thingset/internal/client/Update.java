package dev.ferrule.thingset.internal.client;

import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.ferrule.core.Outcome;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.WriteException;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.link.Permit;
import dev.ferrule.core.internal.spi.PreparedWrite;
import dev.ferrule.core.internal.value.TypeCheck;
import dev.ferrule.text.internal.Texts;
import dev.ferrule.thingset.ThingSetException;
import dev.ferrule.thingset.internal.Names;
import dev.ferrule.thingset.internal.frames.Data;
import dev.ferrule.thingset.internal.frames.Message.Request;
import dev.ferrule.thingset.internal.frames.Method;
import dev.ferrule.thingset.internal.frames.Payloads;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A write of items in one group. Firmware in text mode takes a number that does not fit and wraps
 * it, so what can be checked is checked first, and what cannot is read back.
 */
final class Update implements PreparedWrite {
  /** Firmware's table of JSON tokens has room for this many names with values. */
  private static final int MAX_ENTRIES = 24;

  /** What C's number parsers give for a number that is beyond them. */
  private static final Set<Long> PARSER_LIMITS =
      Set.of((long) Integer.MIN_VALUE, (long) Integer.MAX_VALUE, 0xFFFF_FFFFL, Long.MAX_VALUE);

  private static final Type UINT64 = new Type.Int(Long.SIZE, false);
  private static final Pattern CONTROL = Pattern.compile("[\\x00-\\x1F&&[^\\x08\\t\\n\\f\\r]]");

  private final DeviceKnowledge knowledge;
  private final Map<Entry, Value> values;
  private final Request request;

  private Update(DeviceKnowledge knowledge, Map<Entry, Value> values, Request request) {
    this.knowledge = knowledge;
    this.values = values;
    this.request = request;
  }

  /** Checks and encodes values by the names that they have in {@code group}. */
  static CompletableFuture<Update> prepare(
      DeviceKnowledge knowledge, String group, Map<String, Value> given) {
    return fitAll(knowledge, group, given)
        .thenCompose(
            values ->
                knowledge
                    .dialect
                    .update(group, inSafeOrder(values, knowledge.exchange))
                    .thenApply(request -> new Update(knowledge, values, request)));
  }

  static CompletableFuture<Data> desire(
      DeviceKnowledge knowledge, String group, Map<String, Value> given, Permit permit) {
    return fitAll(knowledge, group, given)
        .thenCompose(
            values -> {
              Map<String, Data> ordered = inSafeOrder(values, knowledge.exchange);
              Data pairs =
                  Data.pairs(
                      ordered.entrySet(), entry -> Data.of(entry.getKey()), Map.Entry::getValue);
              Request request = knowledge.dialect.request(Method.DESIRE, group, pairs);
              return permit.during(() -> knowledge.exchange.write(request));
            });
  }

  @Override
  public Value value() {
    return values.values().iterator().next();
  }

  @Override
  public List<byte[]> requests() {
    return List.of(knowledge.exchange.preview(request));
  }

  @Override
  public CompletableFuture<?> send() {
    List<Map.Entry<Entry, Value>> doubtful =
        values.entrySet().stream()
            .filter(one -> mayBeStoredWrongly(one.getKey(), one.getValue()))
            .toList();
    return knowledge
        .exchange
        .write(request)
        .exceptionallyCompose(failure -> failedFuture(unknownIfPartlyApplied(failure)))
        .thenAccept(echo -> values.forEach((entry, value) -> requireUnadjusted(entry, value, echo)))
        .thenCompose(
            sent -> Futures.inOrder(doubtful, one -> readBack(one.getKey(), one.getValue())));
  }

  private static CompletableFuture<Map<Entry, Value>> fitAll(
      DeviceKnowledge knowledge, String group, Map<String, Value> given) {
    if (given.isEmpty() || given.size() > MAX_ENTRIES) {
      throw new UsageException("Give from 1 to " + MAX_ENTRIES + " values at once.");
    }
    Map<Entry, Value> values = new LinkedHashMap<>();
    boolean binary = knowledge.exchange.isBinary();
    return Futures.inOrder(
            List.copyOf(given.entrySet()),
            one ->
                knowledge
                    .require(Names.join(group, one.getKey()))
                    .thenAccept(
                        entry -> {
                          if (!Names.parent(entry.path()).equals(group)) {
                            throw new UsageException("Give names without their group.");
                          }
                          Value value = TypeCheck.conform(one.getValue(), entry.point().type());
                          values.put(entry, fit(value, entry.sample(), entry.typed(), binary));
                        }))
        .thenApply(done -> values);
  }

  /** Gives a value the form in which the device takes it. */
  static Value fit(Value value, Data sample, boolean typed, boolean binary) {
    if (value instanceof Value.Array array) {
      Data element =
          sample instanceof Data.Items items && !items.elements().isEmpty()
              ? items.elements().get(0)
              : sample;
      return new Value.Array(
          array.elements().stream().map(one -> fit(one, element, typed, binary)).toList());
    } else if (sample instanceof Data.Int && !typed && !(binary && hasFraction(value))) {
      return TypeCheck.conform(value, value.toString().startsWith("-") ? Type.INT64 : UINT64);
    } else if (value instanceof Value.Real real) {
      if (!binary && !Double.isFinite(real.value())) {
        throw new UsageException("JSON has no " + value + ". Give a finite number.");
      }
      Value single = TypeCheck.conform(value, Type.FLOAT32);
      return binary && !(sample instanceof Data.Decimal) ? single : value;
    } else if (value instanceof Value.Text text
        && !binary
        && CONTROL.matcher(text.value()).find()) {
      throw new UsageException("Firmware garbles control characters in JSON. Use mode=binary.");
    }
    return value;
  }

  private static boolean hasFraction(Value value) {
    return value instanceof Value.Real real && real.value() != Math.rint(real.value());
  }

  /**
   * Firmware loses the entries that follow a list in text mode, or a decimal fraction in binary
   * mode. So such an entry goes last, and two cannot go together.
   */
  private static Map<String, Data> inSafeOrder(Map<Entry, Value> values, Exchange exchange) {
    Class<? extends Data> hazard = exchange.isBinary() ? Data.Decimal.class : Data.Items.class;
    Map<String, Data> first = new LinkedHashMap<>();
    Map<String, Data> last = new LinkedHashMap<>();
    values.forEach(
        (entry, value) -> {
          Data data = Data.of(value);
          boolean hazardous = hazard.isInstance(data) && !exchange.version().isV02();
          (hazardous ? last : first).put(Names.leaf(entry.path()), data);
        });
    if (last.size() > 1) {
      throw new UsageException(
          "Firmware would lose some of " + last.keySet() + ". Write them one at a time.");
    }
    first.putAll(last);
    return first;
  }

  /**
   * v0.2 firmware applies a binary write entry by entry, up to the one that it refuses. So the
   * refusal of several values leaves the outcome unknown.
   */
  private Throwable unknownIfPartlyApplied(Throwable failure) {
    return Futures.cause(failure) instanceof WriteException refused
            && refused.getCause() instanceof ThingSetException status
            && knowledge.exchange.version().isV02()
            && knowledge.exchange.isBinary()
            && values.size() > 1
        ? new WriteException(Outcome.UNKNOWN, status)
        : failure;
  }

  /** A device that has adjusted a value gives what it applied in its response. */
  private static void requireUnadjusted(Entry entry, Value written, Data echo) {
    Data applied =
        echo instanceof Data.Pairs pairs
            ? pairs.entries().get(Data.of(Names.leaf(entry.path())))
            : null;
    if (applied != null && !Values.shows(applied, written)) {
      throw new WriteException(
          Outcome.WRITTEN,
          Quality.REJECTED,
          "The device set %s to %s in place of %s. Check its limits."
              .formatted(
                  Texts.quote(entry.path()),
                  Texts.quote(Payloads.toJson(applied)),
                  Texts.quote(written.toString())));
    }
  }

  private boolean mayBeStoredWrongly(Entry entry, Value value) {
    if (knowledge.exchange.isBinary() || entry.kind() != Entry.Kind.ITEM) {
      return false;
    } else if (value instanceof Value.Array array) {
      return array.elements().stream().anyMatch(element -> mayBeStoredWrongly(entry, element));
    } else if (value instanceof Value.Int number) {
      return !entry.typed() && (number.bits() < 0 || number.bits() > Byte.MAX_VALUE);
    }
    return value instanceof Value.Text && !knowledge.exchange.version().isV02();
  }

  private CompletableFuture<Void> readBack(Entry entry, Value written) {
    return knowledge
        .dialect
        .get(entry.path())
        .thenApply(Values::optional)
        // A failed read-back does not fail the write, which the device has acknowledged.
        .exceptionally(failure -> Optional.empty())
        .thenAccept(
            stored -> {
              if (stored.isPresent() && isStoredWrongly(written, stored.get())) {
                throw new WriteException(
                    Outcome.WRITTEN,
                    Quality.REJECTED,
                    "The device acknowledged %s, but %s now holds %s. Write it again with mode=binary, or with a value that fits."
                        .formatted(
                            Texts.quote(written.toString()),
                            Texts.quote(entry.path()),
                            Texts.quote(stored.get().toString())));
              }
            });
  }

  /**
   * Whether the stored value shows one of the firmware's faults: a number that was wrapped or
   * saturated, or a text with the tail of the old one. Any other difference may be the device's own
   * later change.
   */
  private static boolean isStoredWrongly(Value written, Value stored) {
    if (written instanceof Value.Array all && stored instanceof Value.Array kept) {
      return IntStream.range(0, Math.min(all.elements().size(), kept.elements().size()))
          .anyMatch(i -> isStoredWrongly(all.elements().get(i), kept.elements().get(i)));
    } else if (written instanceof Value.Int number && stored instanceof Value.Int kept) {
      boolean saturated = PARSER_LIMITS.contains(kept.bits());
      return !number.equals(kept) && (saturated || (byte) number.bits() == (byte) kept.bits());
    }
    return written instanceof Value.Text text
        && stored instanceof Value.Text kept
        && !text.equals(kept)
        && kept.value().startsWith(text.value());
  }
}
