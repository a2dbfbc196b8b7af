package dev.ferrule.core.internal.link;

import static java.util.Objects.requireNonNull;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.Quality;
import dev.ferrule.core.internal.io.Connection;
import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.core.internal.io.Inbox;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.io.Receiver;
import dev.ferrule.core.internal.io.Timer;
import dev.ferrule.core.internal.io.Tls;
import dev.ferrule.core.internal.io.Trace;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** One connection of a link, from dialling until it is lost, and the conversation held on it. */
final class LinkConnection<Q, R> implements ConversationContext<R>, Receiver {
  private final Link<Q, R> link;
  private final Conversation<Q, R> conversation;
  private @Nullable Connection connection;
  private Timer handshakeTimeout = Timer.NONE;
  private boolean gone;

  /** How many calls may be open at once; zero until the handshake is done. */
  int window;

  long readyAt;
  boolean everAnswered;
  int timeoutsInARow;

  LinkConnection(Link<Q, R> link) {
    this.link = link;
    this.conversation = link.protocol.begin(this);
  }

  void dial(Timing timing) {
    link.network.connect(
        link.endpoint,
        link.loop,
        timing.timeout(),
        opened -> opened(opened, timing),
        reason -> runProtocol(() -> drop(new DeviceException(Quality.UNREACHABLE, reason))));
  }

  @Nullable Q checkBefore(Call<Q, R> next) {
    return conversation.checkBefore(next);
  }

  void send(Call<Q, R> call) {
    runProtocol(() -> conversation.send(call));
  }

  void timedOut(Call<Q, R> call) {
    runProtocol(() -> conversation.timedOut(call));
  }

  private Receiver opened(Connection opened, Timing timing) {
    connection = opened;
    if (gone) {
      opened.close();
    } else {
      Duration limit = timing.timeout().multipliedBy(timing.retries() + 1L);
      handshakeTimeout = schedule(limit, () -> drop(link.silence(link.endpoint.toString(), limit)));
      runProtocol(conversation::open);
    }
    return this;
  }

  /** Runs protocol code. A mistake in it costs this connection, and never hangs a call. */
  private void runProtocol(Runnable step) {
    if (gone) {
      return;
    }
    link.holdDispatch();
    try {
      step.run();
    } catch (RuntimeException e) {
      LoggerFactory.getLogger(LinkConnection.class)
          .error("Protocol failure on {}", link.endpoint, e);
      drop(new DeviceException(Quality.INVALID, "Internal error; please report it: " + e, e));
    } finally {
      link.resumeDispatch();
    }
  }

  @Override
  public void received(Inbox inbox) {
    runProtocol(
        () -> {
          link.timeOutOverdueReads();
          if (!gone) {
            conversation.received(inbox);
          }
        });
  }

  @Override
  public void overflowed() {
    String message =
        "%s sent a message of over %s bytes, which is the limit. %s"
            .formatted(link.endpoint, inboxLimit(), link.protocol.overflowAdvice());
    runProtocol(() -> drop(new DeviceException(Quality.INVALID, message)));
  }

  @Override
  public void closed(String reason) {
    String message =
        "Lost the connection to %s: %s.%s".formatted(link.endpoint, reason, advice(reason));
    runProtocol(() -> drop(new DeviceException(Quality.UNREACHABLE, message)));
  }

  private String advice(String reason) {
    if (everAnswered || link.endpoint instanceof Endpoint.Serial) {
      return "";
    } else if (link.endpoint instanceof Endpoint.Udp) {
      return " Check the port, and that the device speaks UDP.";
    }
    // In TLS 1.3 the client's handshake is over before the server has judged its certificate.
    return reason.startsWith(Connection.TLS_FAILED)
        ? " Check ca=, and whether it wants cert= and key= from an authority that it trusts."
        : " It had not answered yet. " + link.protocol.hangUpAdvice();
  }

  @Override
  public int inboxLimit() {
    return link.protocol.inboxLimit();
  }

  @Override
  public Loop loop() {
    return link.loop;
  }

  @Override
  public Trace trace() {
    return link.trace();
  }

  @Override
  public void write(byte[] bytes) {
    requireNonNull(connection).write(bytes);
  }

  @Override
  public void ready(int maxInFlight) {
    boolean first = window == 0 && !gone;
    window = Math.max(1, maxInFlight);
    if (first) {
      handshakeTimeout.cancel();
      readyAt = link.loop.nanoTime();
      link.connected();
    }
  }

  @Override
  public void keepQuiet(Duration time) {
    link.keepQuiet(time);
  }

  @Override
  public Timer schedule(Duration delay, Runnable task) {
    return link.loop.schedule(delay.toNanos(), () -> runProtocol(task));
  }

  @Override
  public void push(R message) {
    if (!gone) {
      link.forEachStation(station -> station.observer.pushed(message));
    }
  }

  @Override
  public void discarded(int bytes) {
    link.forEachStation(station -> station.counters.discardedBytes += bytes);
  }

  @Override
  public void cameLate(@Nullable String address) {
    link.countLateReply(address);
  }

  @Override
  public <T> UnansweredRequests<T> unanswered(Class<T> type, @Nullable String address) {
    return link.memory.unanswered(type, address);
  }

  @Override
  public void noteWrongIds() {
    if (!link.memory.idsAreWrong && window > 1) {
      LoggerFactory.getLogger(LinkConnection.class)
          .warn(
              "{} answered a request that was never sent, so it gets one request at a time from now on.",
              link.endpoint);
    }
    link.memory.idsAreWrong = true;
  }

  @Override
  public boolean idsAreWrong() {
    return link.memory.idsAreWrong;
  }

  @Override
  public void startTls(Tls tls) {
    requireNonNull(connection).startTls(tls);
  }

  @Override
  public void drop(DeviceException failure) {
    if (!gone) {
      hangUp();
      link.lost(this, failure);
    }
  }

  @Override
  public void connectAgain() {
    if (!gone) {
      hangUp();
      link.forgetConnection();
    }
  }

  private void hangUp() {
    gone = true;
    handshakeTimeout.cancel();
    if (connection != null) {
      conversation.closing();
      connection.close();
    }
  }
}
