package dev.ferrule.msr.internal.client;

import dev.ferrule.core.internal.io.Tls;
import dev.ferrule.core.internal.link.Conversation;
import dev.ferrule.core.internal.link.ConversationContext;
import dev.ferrule.core.internal.link.Protocol;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.msr.internal.MsrOptions;
import dev.ferrule.msr.internal.frames.ReplyReader;
import java.util.Optional;

/** How to reach one server. Each device has its own connection, as subscriptions belong to it. */
final class MsrProtocol implements Protocol<Request, Reply> {
  private final Optional<Tls> tls;
  private final Optional<MsrOptions.Account> account;

  MsrProtocol(DeviceUri uri) {
    this.tls =
        MsrOptions.tls(uri).map(settings -> Tls.client(settings, MsrOptions.endpoint(uri).host()));
    this.account = MsrOptions.account(uri);
  }

  @Override
  public Conversation<Request, Reply> begin(ConversationContext<Reply> context) {
    return new MsrConversation(context, tls, account);
  }

  @Override
  public String silenceAdvice() {
    return "Check that this is an MSR server's port; a very large process needs a longer timeout=.";
  }

  @Override
  public String overflowAdvice() {
    return "Check that it is an MSR server; with 512 MB of Java heap or more, the limit is 32 MiB.";
  }

  @Override
  public int inboxLimit() {
    return ReplyReader.MAX_TAG_BYTES;
  }
}
