package dev.ferrule.s7.internal.client;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Value;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.s7.internal.Numbers;
import dev.ferrule.s7.internal.Szl;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * A CPU's identity, from its system status lists. Only the list of modules is required, since many
 * CPUs refuse the others.
 */
final class Identification {
  private Identification() {}

  static CompletableFuture<Value> of(Services services) {
    return services.szl(Szl.MODULE, 0).thenCompose(module -> withOptionalLists(services, module));
  }

  private static CompletableFuture<Value> withOptionalLists(
      Services services, List<byte[]> module) {
    return Futures.inOrder(List.of(Szl.STATE, Szl.COMPONENTS), id -> optional(services, id))
        .thenApply(lists -> describe(module, lists.get(0), lists.get(1)));
  }

  private static CompletableFuture<List<byte[]>> optional(Services services, int id) {
    return services
        .szl(id, 0)
        .exceptionallyCompose(
            failure ->
                Futures.cause(failure) instanceof DeviceException
                    ? completedFuture(List.of())
                    : failedFuture(failure));
  }

  private static Value describe(List<byte[]> module, List<byte[]> state, List<byte[]> components) {
    Map<String, String> members = new LinkedHashMap<>();
    members.put(
        "orderCode",
        find(module, Szl.MODULE_INDEX, Szl.MODULE_RECORD)
            .map(record -> text(record, Szl.ORDER_CODE_LENGTH))
            .orElse("unknown"));
    members.put(
        "firmware",
        find(module, Szl.FIRMWARE_INDEX, Szl.MODULE_RECORD)
            .map(Identification::version)
            .orElse("unknown"));
    members.put(
        "state",
        state.stream()
            .filter(record -> record.length > Szl.STATE_AT)
            .findFirst()
            .map(record -> state(record[Szl.STATE_AT] & 0xF))
            .orElse("unknown"));
    component(components, Szl.MODEL_INDEX).ifPresent(text -> members.put("model", text));
    component(components, Szl.STATION_INDEX).ifPresent(text -> members.put("station", text));
    component(components, Szl.SERIAL_INDEX).ifPresent(text -> members.put("serialNumber", text));
    return Value.from(members);
  }

  private static Optional<String> component(List<byte[]> records, int index) {
    return find(records, index, Szl.COMPONENT_RECORD)
        .map(record -> text(record, Szl.COMPONENT_RECORD - 2))
        .filter(text -> !text.isEmpty());
  }

  private static Optional<byte[]> find(List<byte[]> records, int index, int length) {
    return records.stream()
        .filter(record -> record.length >= length && Numbers.get(record, 0, 2) == index)
        .findFirst();
  }

  private static String text(byte[] record, int length) {
    return new String(record, 2, length, ISO_8859_1).split("\0", 2)[0].strip();
  }

  private static String version(byte[] record) {
    int at = Szl.VERSION_AT;
    return "V"
        + (record[at + 1] & 0xFF)
        + "."
        + (record[at + 2] & 0xFF)
        + "."
        + (record[at + 3] & 0xFF);
  }

  private static String state(int code) {
    return switch (code) {
      case Szl.RUN -> "RUN";
      case 1, 2, 3, Szl.STOP -> "STOP";
      case 5, 6, 7 -> "STARTUP";
      case 0xA -> "HOLD";
      case 0xD -> "DEFECT";
      default -> "unknown";
    };
  }
}
