package dev.ferrule.thingset.internal.client;

import static dev.ferrule.thingset.internal.frames.Data.Blank.ABSENT;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Outcome;
import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.WriteException;
import dev.ferrule.core.internal.device.FunctionNames;
import dev.ferrule.core.internal.link.Permit;
import dev.ferrule.core.internal.value.TypeCheck;
import dev.ferrule.text.internal.Texts;
import dev.ferrule.thingset.internal.Status;
import dev.ferrule.thingset.internal.frames.Data;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/** Runs a device's functions, with arguments of the types that the parameters' names tell. */
final class Calls {
  private Calls() {}

  static CompletableFuture<Optional<Value>> run(
      DeviceKnowledge knowledge, String path, List<Value> given, Permit permit) {
    if (path.isEmpty()) {
      throw new UsageException("Name the function to run.");
    }
    CompletableFuture<List<Data>> arguments =
        knowledge.exchange.version().isV02()
            ? completedFuture(given.stream().map(Data::of).toList())
            : function(knowledge, path)
                .thenApply(entry -> encode(entry, given, knowledge.exchange));
    return arguments
        .thenCompose(encoded -> knowledge.dialect.exec(path, encoded))
        .thenCompose(request -> permit.during(() -> knowledge.exchange.write(request)))
        .exceptionallyCompose(
            failure ->
                failedFuture(
                    Status.UNKNOWN_OBJECT.caused(failure) ? unknown(path, List.of()) : failure))
        .thenApply(Calls::resultOf);
  }

  private static Optional<Value> resultOf(Data result) {
    try {
      return Values.optional(result);
    } catch (DeviceException e) {
      throw new WriteException(
          Outcome.WRITTEN, e.quality(), "The function ran, but: " + e.getMessage(), e);
    }
  }

  private static CompletableFuture<Entry> function(DeviceKnowledge knowledge, String path) {
    return knowledge
        .catalog
        .listed(path)
        .thenCompose(
            found -> {
              if (found.isPresent() && found.get().kind() == Entry.Kind.FUNCTION) {
                return completedFuture(found.get());
              }
              // The whole device is listed only to suggest the right name.
              return knowledge.catalog.walk().thenCompose(all -> failedFuture(unknown(path, all)));
            });
  }

  private static UsageException unknown(String path, List<Entry> all) {
    return FunctionNames.unknown(
        path,
        all.stream()
            .filter(entry -> entry.kind() == Entry.Kind.FUNCTION)
            .map(Entry::path)
            .toList());
  }

  private static List<Data> encode(Entry function, List<Value> given, Exchange exchange) {
    // If the device does not list the parameters, the arguments are sent unchecked.
    List<String> parameters =
        function.sample().asTexts().orElseGet(() -> Collections.nCopies(given.size(), ""));
    if (parameters.size() != given.size()) {
      throw new UsageException(
          Texts.quote(function.path())
              + (parameters.isEmpty()
                  ? " takes no arguments. Leave them out."
                  : " takes "
                      + Texts.printable(String.join(", ", parameters))
                      + ". Give just those."));
    }
    return IntStream.range(0, given.size())
        .mapToObj(i -> conform(given.get(i), parameters.get(i)))
        .map(value -> Data.of(Update.fit(value, ABSENT, true, exchange.isBinary())))
        .toList();
  }

  private static Value conform(Value argument, String parameter) {
    Type type =
        switch (parameter.isEmpty() ? ' ' : parameter.charAt(0)) {
          case 'n' -> new Type.Int(Long.SIZE, false);
          case 'i' -> Type.INT64;
          case 'f' -> Type.FLOAT32;
          case 'l' -> Type.BOOL;
          case 'u' -> Type.TEXT;
          case 'b' -> Type.BYTES;
          default -> Type.ANY;
        };
    return argument instanceof Value.Text typed
        ? Value.parse(type, typed.value())
        : TypeCheck.conform(argument, type);
  }
}
