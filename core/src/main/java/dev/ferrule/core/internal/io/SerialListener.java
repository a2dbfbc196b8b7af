package dev.ferrule.core.internal.io;

import dev.ferrule.core.UsageException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Serves a serial port, and opens it again whenever it is lost. */
final class SerialListener implements Listener {
  private static final Duration REOPEN_PAUSE = Duration.ofSeconds(1);

  private final Endpoint.Serial endpoint;
  private final Loop loop;
  private final Function<Connection, Receiver> accepted;
  private final CompletableFuture<Boolean> firstOpened = new CompletableFuture<>();
  private @Nullable Connection current;
  private boolean closed;

  private SerialListener(
      Endpoint.Serial endpoint, Loop loop, Function<Connection, Receiver> accepted) {
    this.endpoint = endpoint;
    this.loop = loop;
    this.accepted = accepted;
  }

  static Listener open(
      Endpoint.Serial endpoint, Loop loop, Function<Connection, Receiver> accepted) {
    SerialListener listener = new SerialListener(endpoint, loop, accepted);
    loop.blockOn(
        () -> {
          listener.connect();
          return listener.firstOpened;
        });
    return listener;
  }

  @Override
  public Loop loop() {
    return loop;
  }

  @Override
  public Endpoint endpoint() {
    return endpoint;
  }

  @Override
  public void close() {
    loop.finish(
        () -> {
          closed = true;
          if (current != null) {
            current.close();
          }
        });
  }

  private void connect() {
    if (!closed) {
      SerialConnection.connect(endpoint, loop, this::opened, this::failed);
    }
  }

  private void failed(String reason) {
    if (!firstOpened.completeExceptionally(new UsageException(reason))) {
      loop.schedule(REOPEN_PAUSE.toNanos(), this::connect);
    }
  }

  private Receiver opened(Connection connection) {
    current = connection;
    if (closed) {
      connection.close();
    }
    Receiver server = accepted.apply(connection);
    firstOpened.complete(true);
    return new Receiver() {
      @Override
      public void received(Inbox inbox) {
        server.received(inbox);
      }

      @Override
      public void closed(String reason) {
        server.closed(reason);
        failed(reason);
      }

      @Override
      public int inboxLimit() {
        return server.inboxLimit();
      }
    };
  }
}
