package dev.ferrule.opcua.internal.client;

import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import dev.ferrule.core.internal.device.Poller;
import dev.ferrule.core.internal.spi.Poll;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;

/** Reads a fixed list of points. */
final class PointsPoll implements Poll {
  private final Sessions sessions;
  private final List<Point> points;
  private final List<String> names;

  PointsPoll(Sessions sessions, List<Point> points) {
    this.sessions = sessions;
    this.points = points;
    this.names = points.stream().map(Point::name).toList();
  }

  @Override
  public CompletableFuture<List<Reading>> read() {
    return sessions.read(
        server -> server.variables().find(names).thenCompose(variables -> read(server, variables)));
  }

  private CompletableFuture<List<Reading>> read(Server server, List<Optional<Variable>> variables) {
    return server
        .services()
        .read(
            variables.stream()
                .flatMap(Optional::stream)
                .map(variable -> Attributes.valueOf(variable.id()))
                .toList())
        .thenCompose(
            results -> {
              Instant arrival = sessions.loop().now();
              return server
                  .types()
                  .learnStructuresIn(results.stream().map(DataValue::value))
                  .thenApply(learnt -> readings(server, variables, results.iterator(), arrival));
            });
  }

  private List<Reading> readings(
      Server server,
      List<Optional<Variable>> variables,
      Iterator<DataValue> results,
      Instant arrival) {
    List<Reading> readings = new ArrayList<>(points.size());
    for (int i = 0; i < points.size(); i++) {
      Variable variable = variables.get(i).orElse(null);
      if (variable == null) {
        readings.add(Poller.failed(points.get(i), arrival, MissingPoints.reading(names.get(i))));
        continue;
      }
      DataValue result = results.next();
      Reading reading = variable.reading(result, server, arrival);
      if (Variable.mayHaveChanged(result, reading)) {
        server.variables().forget(variable);
      }
      readings.add(reading);
    }
    return readings;
  }
}
