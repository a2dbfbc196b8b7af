package dev.ferrule.thingset.internal.client;

import dev.ferrule.core.internal.link.Conversation;
import dev.ferrule.core.internal.link.ConversationContext;
import dev.ferrule.core.internal.link.Protocol;
import dev.ferrule.thingset.internal.Mode;
import dev.ferrule.thingset.internal.Options;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** ThingSet on one line. */
final class ThingSetProtocol implements Protocol<Query, Query.Reply> {
  private static final int MAX_MESSAGE_BYTES = 1024 * 1024;

  final Options options;

  /**
   * A login holds for the whole connection, so only devices with the same password may share one.
   */
  private final String password;

  ThingSetProtocol(Options options, String password) {
    this.options = options;
    this.password = password;
  }

  @Override
  public Conversation<Query, Query.Reply> begin(ConversationContext<Query.Reply> context) {
    return new ThingSetConversation(this, context);
  }

  @Override
  public String silenceAdvice() {
    return "Check the cable, the baud rate and version=. "
        + (options.mode() == Mode.BINARY
            ? "Early firmware answers auth, pub, log and name only with mode=text."
            : "Some devices need crc=true, or mode=binary.");
  }

  @Override
  public int inboxLimit() {
    return MAX_MESSAGE_BYTES;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ThingSetProtocol protocol
        && options.equals(protocol.options)
        && password.equals(protocol.password);
  }

  @Override
  public int hashCode() {
    return Objects.hash(options, password);
  }
}
