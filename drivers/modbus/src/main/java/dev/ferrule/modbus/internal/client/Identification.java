package dev.ferrule.modbus.internal.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.modbus.internal.frames.IdentifyReply;
import dev.ferrule.modbus.internal.frames.IdentifyRequest;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;

/** Reads a unit's identification objects, over as many replies as they take. */
public final class Identification {
  private static final int BASIC = 1;
  private static final int EXTENDED = 3;
  private static final int MORE_FOLLOWS = 0xFF;
  private static final List<String> NAMES =
      List.of("vendor", "productCode", "revision", "url", "productName", "model", "application");

  private Identification() {}

  /** Asks for the basic objects, which every device has, then for as much as it says it has. */
  public static CompletableFuture<Map<Integer, String>> read(Unit unit) {
    Map<Integer, String> objects = new TreeMap<>();
    return readLevel(unit, BASIC, 0, objects)
        .thenCompose(claimed -> readBeyondBasic(unit, claimed, objects))
        .thenApply(level -> Collections.unmodifiableMap(objects));
  }

  private static CompletableFuture<Integer> readBeyondBasic(
      Unit unit, int level, Map<Integer, String> objects) {
    if (level <= BASIC || level > EXTENDED) {
      return completedFuture(level);
    }
    return readLevel(unit, level, 0, objects).exceptionally(Identification::keepBasic);
  }

  static Map<String, Value> named(Map<Integer, String> objects) {
    Map<String, Value> named = new LinkedHashMap<>();
    objects.forEach(
        (id, text) -> named.put(id < NAMES.size() ? NAMES.get(id) : "object" + id, Value.of(text)));
    return named;
  }

  /** Some devices claim a level that they then refuse. */
  private static int keepBasic(Throwable failure) {
    DeviceException cause = Futures.deviceFailure(failure);
    if (cause.quality() != Quality.REJECTED) {
      throw cause;
    }
    return BASIC;
  }

  /** Adds a level's objects, and gives the highest level that the device claims to have. */
  private static CompletableFuture<Integer> readLevel(
      Unit unit, int level, int from, Map<Integer, String> objects) {
    return unit.read(new IdentifyRequest(level, from))
        .thenCompose(
            pdu -> {
              IdentifyReply reply = (IdentifyReply) pdu;
              reply
                  .objects()
                  .forEach(object -> objects.put(object.id(), new String(object.value(), UTF_8)));
              // Ids must rise, or a device could keep this going for ever.
              return reply.more() == MORE_FOLLOWS && reply.nextId() > from
                  ? readLevel(unit, level, reply.nextId(), objects)
                  : completedFuture(reply.conformity() & 0x7F);
            });
  }
}
