package dev.ferrule.opcua.internal.server;

import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Value;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadResult;

/** The points of one top folder, and what lies behind them. Any thread may call it. */
public interface PointSource {
  /** A function of the folder. Its parameters are described as points. */
  record Method(
      String name,
      String description,
      List<Point> inputs,
      List<Point> outputs,
      UnaryOperator<List<Value>> body) {}

  /** What the server asks of a point's history. */
  record HistoryQuery(
      String point,
      ServedType type,
      HistoryReadDetails details,
      ByteString continuation,
      int limit) {}

  String name();

  List<Point> points();

  boolean isWritable(Point point);

  Optional<Reading> latest(String point);

  /**
   * Carries out a write, unless it cannot leave {@code within} that time.
   *
   * @param origin who asked, for the log
   */
  CompletableFuture<StatusCode> write(String point, Value value, String origin, Duration within);

  /** Hears of a write that the server has turned down itself. */
  default void refused(String point, Value value, String origin, String reason) {}

  default List<Method> methods() {
    return List.of();
  }

  default boolean hasHistory() {
    return false;
  }

  default HistoryReadResult history(HistoryQuery query) {
    return new HistoryReadResult(
        new StatusCode(StatusCodes.Bad_HistoryOperationUnsupported), null, null);
  }
}
