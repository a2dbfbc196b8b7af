package dev.ferrule.opcua.internal.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.core.internal.link.Conversation;
import dev.ferrule.core.internal.link.ConversationContext;
import dev.ferrule.core.internal.link.Protocol;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.opcua.internal.OpcUaOptions;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** One device's settings, and what one of its connections leaves for the next. */
final class OpcUaProtocol implements Protocol<Request, Reply> {
  /** The most that a Hello message may hold. */
  private static final int MAX_URL_BYTES = 4096;

  final Endpoint.Tcp socket;
  final String url;
  final ClientSecurity security;
  final Duration timeout;

  /** What discovery found, for the secure connection that follows it at once. */
  ClientSecurity.@Nullable Choice discovered;

  /** The last session that was opened. If its connection broke, the server still keeps it. */
  Handshake.@Nullable Login lastLogin;

  OpcUaProtocol(DeviceUri uri, Duration timeout) {
    this.socket = OpcUaOptions.socket(uri);
    this.url = "opc.tcp://" + socket + OpcUaOptions.path(uri);
    if (url.getBytes(UTF_8).length > MAX_URL_BYTES) {
      throw new UsageException(
          "An OPC UA address may have " + MAX_URL_BYTES + " bytes. Check the URI's path.");
    }
    this.security = new ClientSecurity(uri);
    this.timeout = timeout;
  }

  @Override
  public Conversation<Request, Reply> begin(ConversationContext<Reply> context) {
    ClientSecurity.Choice choice = discovered;
    discovered = null;
    return new OpcUaConversation(this, context, choice);
  }

  @Override
  public String silenceAdvice() {
    return "Check that an OPC UA server is at this port, or give a slow one a longer timeout=.";
  }

  @Override
  public String hangUpAdvice() {
    // Some servers hang up on a client that they do not trust.
    return security
        .trustAdvice()
        .orElse("Check that it speaks OPC UA, and has a connection to spare.");
  }

  @Override
  public int inboxLimit() {
    return 2 * MessageChannel.MAX_CHUNK_BYTES;
  }
}
