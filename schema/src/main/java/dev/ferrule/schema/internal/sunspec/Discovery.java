package dev.ferrule.schema.internal.sunspec;

import static dev.ferrule.schema.internal.sunspec.Chain.HEADER_SIZE;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.schema.internal.AddressRange;
import dev.ferrule.schema.internal.Table;
import dev.ferrule.schema.internal.read.Port;
import dev.ferrule.schema.internal.sunspec.Chain.Link;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Walks a device's chain of models, one header at a time. */
public final class Discovery {
  /** The usual one is first, since some devices keep silent about addresses that they lack. */
  private static final List<Integer> BASES = List.of(40_000, 0, 50_000);

  private static final List<Integer> SUNS = List.of(0x5375, 0x6E53);
  private static final int END = 0xFFFF;
  private static final int MAX_MODELS = 256;

  private final Port port;
  private final Models models;
  private final List<Link> links = new ArrayList<>();

  private Discovery(Port port, Models models) {
    this.port = port;
    this.models = models;
  }

  /** Fails with a {@link DeviceException} if the device is away, or does not speak SunSpec. */
  public static CompletableFuture<DeviceMap> run(Port port, Models models) {
    Discovery discovery = new Discovery(port, models);
    return discovery
        .findBase(0)
        .thenCompose(
            base ->
                discovery
                    .walk(base + HEADER_SIZE)
                    .thenApply(ended -> new Chain(base, List.copyOf(discovery.links), ended)))
        .thenApply(models::map);
  }

  private CompletableFuture<Integer> findBase(int attempt) {
    if (attempt == BASES.size()) {
      throw new DeviceException(
          Quality.INVALID,
          "There is no SunSpec marker at hr:40000, hr:0 or hr:50000. Check that SunSpec is"
              + " switched on, and the unit id: 1 and 126 are usual.");
    }
    int base = BASES.get(attempt);
    return read(base, HEADER_SIZE, failure -> failure.quality() == Quality.REJECTED)
        .thenCompose(words -> words.equals(SUNS) ? completedFuture(base) : findBase(attempt + 1));
  }

  /** Some devices end with zeros or with no register at all. Tells whether this one ends well. */
  private CompletableFuture<Boolean> walk(int address) {
    if (address + HEADER_SIZE > Table.SIZE) {
      return completedFuture(false);
    }
    return read(address, HEADER_SIZE, port::mayBeHole)
        .thenCompose(
            header ->
                header.isEmpty() || header.get(0) == END || header.contains(0)
                    ? completedFuture(header.equals(List.of(END, 0)))
                    : link(header.get(0), address, header.get(1))
                        .thenCompose(link -> walk(link.end())));
  }

  private CompletableFuture<Link> link(int id, int address, int length) {
    int body = address + HEADER_SIZE;
    if (body + length > Table.SIZE || links.size() == MAX_MODELS) {
      throw new DeviceException(
          Quality.INVALID,
          "With model %s at hr:%s, the SunSpec chain passes address 65535 or %s models. Use a schema file."
              .formatted(id, address, MAX_MODELS));
    }
    List<Integer> counters =
        models.find(id).stream()
            .flatMap(model -> model.counters().map(model.offsets()::get))
            .filter(offset -> offset < length)
            .map(offset -> body + offset)
            .toList();
    return Futures.inOrder(counters, counter -> read(counter, 1, port::mayBeHole))
        .thenApply(
            replies -> {
              Map<Integer, Integer> counts = new HashMap<>();
              for (int i = 0; i < counters.size(); i++) {
                for (int count : replies.get(i)) {
                  counts.put(counters.get(i), count);
                }
              }
              Link link = new Link(id, address, length, Map.copyOf(counts));
              links.add(link);
              return link;
            });
  }

  /** The registers, or none after a failure that only means that they are not there. */
  private CompletableFuture<List<Integer>> read(
      int address, int count, Predicate<DeviceException> meansAbsent) {
    AddressRange range = new AddressRange(Table.HOLDING_REGISTERS, address, count);
    return Futures.attempt(() -> port.read(range))
        .thenApply(Discovery::words)
        .exceptionally(
            thrown -> {
              DeviceException failure = Futures.deviceFailure(thrown);
              if (!meansAbsent.test(failure)) {
                throw failure;
              }
              return List.of();
            });
  }

  private static List<Integer> words(byte[] data) {
    return IntStream.range(0, data.length / Short.BYTES)
        .mapToObj(i -> (int) ByteBuffer.wrap(data).getChar(i * Short.BYTES))
        .toList();
  }
}
