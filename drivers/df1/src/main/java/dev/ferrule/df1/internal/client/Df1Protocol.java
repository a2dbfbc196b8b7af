package dev.ferrule.df1.internal.client;

import dev.ferrule.core.internal.link.Conversation;
import dev.ferrule.core.internal.link.ConversationContext;
import dev.ferrule.core.internal.link.Protocol;
import dev.ferrule.df1.internal.LineSetup;
import org.jspecify.annotations.Nullable;

/**
 * DF1 on one line. Transaction numbers go on across connections, since a processor drops a command
 * that has the same number as its last.
 */
final class Df1Protocol implements Protocol<Query, byte[]> {
  private final LineSetup setup;
  private int nextTransaction;

  Df1Protocol(LineSetup setup, int firstTransaction) {
    this.setup = setup;
    this.nextTransaction = firstTransaction;
  }

  int takeTransaction() {
    int taken = nextTransaction;
    nextTransaction = (taken + 1) & 0xFFFF;
    return taken;
  }

  /** The frame that a query goes out as, for a dry run. */
  byte[] preview(Query query) {
    return setup.frame(query.message(nextTransaction));
  }

  LineSetup setup() {
    return setup;
  }

  @Override
  public Conversation<Query, byte[]> begin(ConversationContext<byte[]> context) {
    return new Df1Conversation(this, context);
  }

  /**
   * The link layer reports a missing ACK itself. This advice is for a command that was acknowledged
   * but not answered.
   */
  @Override
  public String silenceAdvice() {
    return "The command was acknowledged, so the line works. Check node=, or raise timeout.";
  }

  @Override
  public Object sharingKey() {
    return Df1Protocol.class;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Df1Protocol protocol && setup.equals(protocol.setup);
  }

  @Override
  public int hashCode() {
    return setup.hashCode();
  }
}
