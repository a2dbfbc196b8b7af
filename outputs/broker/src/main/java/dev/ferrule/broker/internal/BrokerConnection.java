package dev.ferrule.broker.internal;

import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * One connection to a broker, with a clean session: neither end keeps anything for the next, so no
 * command is delivered after an outage. Thread-safe. Its futures fail if the connection is lost.
 */
public interface BrokerConnection extends AutoCloseable {
  /** Makes connections. */
  interface Dialer {
    /**
     * Waits until the broker has accepted the connection.
     *
     * @param will what the broker publishes when the connection ends, in whatever way
     * @param inbox is given what arrives, on an I/O thread, where it must not block
     */
    BrokerConnection connect(Message will, Consumer<Message> inbox)
        throws IOException, InterruptedException;
  }

  /** What a broker says of a message. */
  enum Answer {
    TAKEN,
    /** Sending it again would not help. */
    REFUSED,
    /** Its quota is exceeded. */
    BUSY,
    /** It gives no reason, so the fault may be the message's or its own. */
    FAILED
  }

  /**
   * What a broker can do.
   *
   * @param echoes whether our own messages come back on a subscription, as in version 3.1.1
   */
  record Abilities(boolean retains, boolean echoes, int maxPacketBytes) {}

  boolean isConnected();

  Abilities abilities();

  /** A message goes at a lower QoS, or unretained, if the broker can do no better. */
  CompletableFuture<Answer> publish(Message message);

  /** Gives whether the broker has agreed. */
  CompletableFuture<Boolean> subscribe(String filter);

  /** Ends once the broker has got all that was written before. No other client sees it. */
  CompletableFuture<?> roundTrip();

  @Override
  void close();
}
