package dev.ferrule.opcua.internal.client;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.io.Timer;
import dev.ferrule.core.internal.value.Durations;
import dev.ferrule.opcua.internal.Statuses;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MonitoringMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateMonitoredItemsResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSubscriptionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSubscriptionResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.DataChangeNotification;
import org.eclipse.milo.opcua.stack.core.types.structured.DeleteSubscriptionsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateResult;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemNotification;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoringParameters;
import org.eclipse.milo.opcua.stack.core.types.structured.NotificationData;
import org.eclipse.milo.opcua.stack.core.types.structured.NotificationMessage;
import org.eclipse.milo.opcua.stack.core.types.structured.StatusChangeNotification;
import org.eclipse.milo.opcua.stack.core.util.Lists;
import org.jspecify.annotations.Nullable;

/**
 * One subscription on one session. Silence means "unchanged" only while its messages keep coming in
 * unbroken order, so it ends at the first sign that they do not.
 */
final class ServerSubscription {
  /** The server sends something this often, if only to say that nothing has changed. */
  private static final Duration KEEP_ALIVE = Duration.ofSeconds(1);

  private static final int KEEP_ALIVES_PER_LIFETIME = 30;
  private static final int MAX_CHANGES_PER_MESSAGE = 10_000;

  /**
   * The server's queue for each point, which holds the samples that pile up when a publish is late.
   */
  private static final int QUEUE_SIZE = 10;

  /** A server's threads may swap messages, so this many may wait for one that is missing. */
  private static final int MAX_EARLY_MESSAGES = 16;

  /** Hears what a subscription brings. */
  interface Listener {
    void changed(List<Reading> readings);

    /** The server's queue for a point has overflowed. */
    void skipped(int count);

    /** A variable has been deleted, replaced or given another type. */
    void outdated();

    void lost(DeviceException reason);
  }

  private final Server server;
  private final Loop loop;
  private final List<Variable> variables;
  private final Listener listener;
  private final Map<Long, NotificationMessage> outOfOrder = new HashMap<>();
  private @Nullable UInteger id;
  private Duration longestSilence = Duration.ZERO;
  private Timer watchdog = Timer.NONE;
  private CompletableFuture<?> delivered = completedFuture(true);
  private long nextNumber = 1;
  private boolean closed;

  ServerSubscription(Server server, List<Variable> variables, Listener listener) {
    this.server = server;
    this.loop = server.services().loop();
    this.variables = variables;
    this.listener = listener;
  }

  /** Gives the status of each variable. Those that are not good are not monitored. */
  CompletableFuture<List<StatusCode>> open(Duration every, Duration timeout) {
    double sampling = every.toNanos() / 1e6;
    double publishing = Math.max(10, Math.min(sampling, (double) KEEP_ALIVE.toMillis()));
    long cycles = (long) (KEEP_ALIVE.toMillis() / publishing);
    return server
        .services()
        .ask(
            header ->
                new CreateSubscriptionRequest(
                    header,
                    publishing,
                    uint(cycles * KEEP_ALIVES_PER_LIFETIME),
                    uint(cycles),
                    uint(MAX_CHANGES_PER_MESSAGE),
                    true,
                    ubyte(0)),
            CreateSubscriptionResponse.class)
        .thenCompose(created -> start(created, sampling, timeout));
  }

  private CompletableFuture<List<StatusCode>> start(
      CreateSubscriptionResponse created, double sampling, Duration timeout) {
    UInteger subscription = created.getSubscriptionId();
    id = subscription;
    if (closed) {
      delete(subscription);
      return completedFuture(List.of());
    }
    double keepAlive =
        created.getRevisedPublishingInterval()
            * (created.getRevisedMaxKeepAliveCount().doubleValue() + 1);
    longestSilence =
        timeout.plusMillis((long) Math.min(keepAlive, (double) Duration.ofDays(1).toMillis()));
    restartWatchdog();
    server.services().session().publishing().add(subscription, this::received);
    return monitor(subscription, sampling);
  }

  void close() {
    if (!closed) {
      closed = true;
      watchdog.cancel();
      if (id != null) {
        server.services().session().publishing().remove(id);
        delete(id);
      }
    }
  }

  /** Past the link's queue, so that a session that has gone silent holds up nothing. */
  private void delete(UInteger subscription) {
    OpcUaConversation session = server.services().session();
    // Deferred, so that it is not sent if the connection is being closed. Its answer would meet a
    // closed socket and reset it, and the server might then never see the request that closes the
    // session.
    session.later(
        Duration.ZERO,
        () ->
            session.ask(
                new DeleteSubscriptionsRequest(
                    session.header(Duration.ZERO), new UInteger[] {subscription}),
                response -> {}));
  }

  private CompletableFuture<List<StatusCode>> monitor(UInteger subscription, double sampling) {
    List<MonitoredItemCreateRequest> items =
        IntStream.range(0, variables.size())
            .mapToObj(
                handle ->
                    new MonitoredItemCreateRequest(
                        Attributes.valueOf(variables.get(handle).id()),
                        MonitoringMode.Reporting,
                        new MonitoringParameters(
                            uint(handle), sampling, null, uint(QUEUE_SIZE), true)))
            .toList();
    Services services = server.services();
    return services
        .inBatches(
            items,
            services.session().limits().monitoredItems(),
            part ->
                services
                    .askOnce(
                        header ->
                            new CreateMonitoredItemsRequest(
                                header,
                                subscription,
                                TimestampsToReturn.Source,
                                part.toArray(MonitoredItemCreateRequest[]::new)),
                        CreateMonitoredItemsResponse.class)
                    .thenApply(CreateMonitoredItemsResponse::getResults),
            status -> new MonitoredItemCreateResult(status, uint(0), 0.0, uint(0), null))
        .thenApply(
            results -> results.stream().map(MonitoredItemCreateResult::getStatusCode).toList());
  }

  private void received(NotificationMessage message) {
    long number = message.getSequenceNumber().longValue();
    if (Lists.ofNullable(message.getNotificationData()).isEmpty()) {
      // A keep-alive has the number of the next message, so a higher one means that some are lost.
      if (number <= nextNumber) {
        restartWatchdog();
      }
      return;
    }
    outOfOrder.put(number, message);
    for (NotificationMessage next; !closed && (next = outOfOrder.remove(nextNumber)) != null; ) {
      nextNumber = nextNumber % UInteger.MAX_VALUE + 1;
      restartWatchdog();
      Lists.ofNullable(next.getNotificationData()).forEach(this::unpack);
    }
    if (outOfOrder.size() > MAX_EARLY_MESSAGES) {
      lose("A message of the subscription went missing.");
    }
  }

  private void unpack(ExtensionObject packed) {
    Object content = Attributes.unpack(packed, NotificationData.class).orElse(null);
    if (content instanceof DataChangeNotification notification) {
      List<MonitoredItemNotification> changes = Lists.ofNullable(notification.getMonitoredItems());
      Instant arrival = loop.now();
      delivered =
          delivered
              .thenCompose(
                  earlier ->
                      server
                          .types()
                          .learnStructuresIn(
                              changes.stream().map(change -> change.getValue().value())))
              .thenRun(() -> deliver(changes, arrival))
              .whenComplete(
                  (done, failure) -> {
                    if (failure != null) {
                      lose(
                          "A message of the subscription could not be read: "
                              + Futures.cause(failure).getMessage());
                    }
                  });
    } else if (content instanceof StatusChangeNotification ended) {
      lose("The server ended the subscription: " + Statuses.name(ended.getStatus()) + ".");
    } else {
      lose("A message of the subscription could not be read.");
    }
  }

  /**
   * Delivers changes in the order of the points. If a point has changed several times, they go in
   * several updates, so that no update has it twice.
   */
  private void deliver(List<MonitoredItemNotification> changes, Instant arrival) {
    List<MonitoredItemNotification> byPoint = new ArrayList<>(changes);
    byPoint.sort(Comparator.comparingLong(change -> change.getClientHandle().longValue()));
    List<List<Reading>> updates = new ArrayList<>();
    List<Variable> doubtful = new ArrayList<>();
    int overflows = 0;
    int previous = -1;
    int round = 0;
    for (MonitoredItemNotification change : byPoint) {
      int handle = change.getClientHandle().intValue();
      round = handle == previous ? round + 1 : 0;
      previous = handle;
      if (round == updates.size()) {
        updates.add(new ArrayList<>());
      }
      Reading reading = variables.get(handle).reading(change.getValue(), server, arrival);
      updates.get(round).add(reading);
      if (Variable.mayHaveChanged(change.getValue(), reading)) {
        doubtful.add(variables.get(handle));
      }
      overflows += change.getValue().statusCode().isOverflowSet() ? 1 : 0;
    }
    if (!closed) {
      listener.skipped(overflows);
      updates.forEach(listener::changed);
    }
    if (!closed && !doubtful.isEmpty()) {
      describeAgain(doubtful);
    }
  }

  private void describeAgain(List<Variable> doubtful) {
    doubtful.forEach(server.variables()::forget);
    server
        .variables()
        .find(doubtful.stream().map(variable -> variable.point().name()).toList())
        .thenAccept(
            now -> {
              if (!closed && !now.equals(doubtful.stream().map(Optional::of).toList())) {
                listener.outdated();
              }
            });
  }

  private void restartWatchdog() {
    watchdog.cancel();
    watchdog =
        loop.schedule(
            longestSilence.toNanos(),
            () ->
                lose(
                    "The subscription has been silent for "
                        + Durations.format(longestSilence)
                        + ". Check the network and the server's load; subscribe=false polls instead."));
  }

  private void lose(String reason) {
    if (!closed) {
      close();
      listener.lost(new DeviceException(Quality.UNREACHABLE, reason));
    }
  }
}
