package dev.ferrule.core.internal.link;

import dev.ferrule.core.internal.io.Receiver;

/**
 * A protocol with its settings: the maker of a {@link Conversation} for each connection.
 *
 * @param <Q> a request
 * @param <R> a reply, or a message that the device pushes
 */
public interface Protocol<Q, R> {
  Conversation<Q, R> begin(ConversationContext<R> context);

  /** What to check when a device stays silent, as a sentence. */
  String silenceAdvice();

  /** What to check when a device hangs up before its first answer, as a sentence. */
  default String hangUpAdvice() {
    return "Many devices serve one client at a time: check for another.";
  }

  /** What to do when a message is longer than {@link #inboxLimit}, as a sentence. */
  default String overflowAdvice() {
    return "Check that the device at this address speaks this protocol.";
  }

  /**
   * Devices at one TCP address share a connection if their keys are equal, and must then have equal
   * protocols. On a serial port they always share it.
   */
  default Object sharingKey() {
    return this;
  }

  /** How many bytes may lie unconsumed before the connection is dropped. */
  default int inboxLimit() {
    return Receiver.DEFAULT_INBOX_LIMIT;
  }
}
