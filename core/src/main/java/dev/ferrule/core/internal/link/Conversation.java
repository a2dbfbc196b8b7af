package dev.ferrule.core.internal.link;

import dev.ferrule.core.internal.io.Inbox;
import org.jspecify.annotations.Nullable;

/**
 * A protocol's state machine for one connection. It frames requests and matches replies; the link
 * does all waiting and retrying. The link never calls it while it is in one of these methods.
 */
public interface Conversation<Q, R> {
  /** The connection is open. Call {@link ConversationContext#ready}, now or after a handshake. */
  void open();

  /**
   * A harmless request to send first, if the reply to {@code next} could be mistaken for the late
   * reply to an earlier request; else null. Once the check is answered, the link asks this again.
   * Do not send or end {@code next} here.
   */
  default @Nullable Q checkBefore(Call<Q, R> next) {
    return null;
  }

  /** Sends the call's request. Its timeout starts when this returns. */
  void send(Call<Q, R> call);

  /** Consumes whole frames, and ends the calls that they answer. */
  void received(Inbox inbox);

  /**
   * The call's time is up: forget it, and make sure that a late reply is not taken for another's.
   * Unless ended here, for instance as garbled, it counts as unanswered.
   */
  void timedOut(Call<Q, R> call);

  /** The connection is being given up, or has been lost. What is written now may still arrive. */
  default void closing() {}
}
