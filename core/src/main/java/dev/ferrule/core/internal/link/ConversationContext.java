package dev.ferrule.core.internal.link;

import dev.ferrule.core.DeviceException;
import dev.ferrule.core.internal.io.Loop;
import dev.ferrule.core.internal.io.Timer;
import dev.ferrule.core.internal.io.Tls;
import dev.ferrule.core.internal.io.Trace;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Conversation} may do with its connection. Once that is gone, nothing has effect.
 */
public interface ConversationContext<R> {
  Loop loop();

  /**
   * The trace of the device that was asked last. Do not keep it: tracing can be switched on and
   * off.
   */
  Trace trace();

  void write(byte[] bytes);

  /** The handshake is done; from now on up to {@code maxInFlight} calls may be open at once. */
  void ready(int maxInFlight);

  /** Sends no further request for this long. */
  void keepQuiet(Duration time);

  /** A timer that runs like any other callback of the conversation, and ends with it. */
  Timer schedule(Duration delay, Runnable task);

  /** Hands a message that nobody asked for to the {@linkplain Station#observe observers}. */
  void push(R message);

  /** Counts bytes that were thrown away: noise, or a reply that came too late. */
  void discarded(int bytes);

  /**
   * Counts a reply that nobody waits for.
   *
   * @param address its sender, as a station names it; null if the reply does not say
   */
  void cameLate(@Nullable String address);

  /**
   * What a device on this link has yet to answer, through all connections.
   *
   * @param address as for {@link #cameLate}
   */
  <Q> UnansweredRequests<Q> unanswered(Class<Q> type, @Nullable String address);

  /** A reply has named a request that was never sent. The link sends one at a time from now on. */
  void noteWrongIds();

  boolean idsAreWrong();

  void startTls(Tls tls);

  /**
   * During the handshake, closes this connection and makes another for the calls that wait. The
   * link sets no limit on this, so the protocol must not ask again in the next handshake.
   */
  void connectAgain();

  /**
   * Gives the connection up. During the handshake, every waiting call fails with {@code failure};
   * later only the open ones do, and the next request connects again.
   */
  void drop(DeviceException failure);
}
