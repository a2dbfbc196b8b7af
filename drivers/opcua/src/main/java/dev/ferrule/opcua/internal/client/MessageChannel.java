package dev.ferrule.opcua.internal.client;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import dev.ferrule.opcua.internal.Credentials;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.channel.ChannelParameters;
import org.eclipse.milo.opcua.stack.core.channel.ChannelSecurity;
import org.eclipse.milo.opcua.stack.core.channel.ChunkDecoder;
import org.eclipse.milo.opcua.stack.core.channel.ChunkEncoder;
import org.eclipse.milo.opcua.stack.core.channel.EncodingLimits;
import org.eclipse.milo.opcua.stack.core.channel.MessageAbortException;
import org.eclipse.milo.opcua.stack.core.channel.MessageDecodeException;
import org.eclipse.milo.opcua.stack.core.channel.MessageEncodeException;
import org.eclipse.milo.opcua.stack.core.channel.messages.HelloMessage;
import org.eclipse.milo.opcua.stack.core.channel.messages.MessageType;
import org.eclipse.milo.opcua.stack.core.channel.messages.TcpMessageEncoder;
import org.eclipse.milo.opcua.stack.core.encoding.DefaultEncodingContext;
import org.eclipse.milo.opcua.stack.core.encoding.EncodingContext;
import org.eclipse.milo.opcua.stack.core.encoding.binary.OpcUaBinaryDecoder;
import org.eclipse.milo.opcua.stack.core.encoding.binary.OpcUaBinaryEncoder;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.UaMessageType;
import org.eclipse.milo.opcua.stack.core.types.UaRequestMessageType;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.SecurityTokenRequestType;
import org.eclipse.milo.opcua.stack.core.types.structured.ChannelSecurityToken;
import org.eclipse.milo.opcua.stack.core.types.structured.CloseSecureChannelRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.OpenSecureChannelRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.OpenSecureChannelResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.RequestHeader;
import org.eclipse.milo.opcua.stack.core.types.structured.ResponseHeader;
import org.eclipse.milo.opcua.stack.core.types.structured.ServiceFault;
import org.eclipse.milo.opcua.stack.core.util.NonceUtil;
import org.eclipse.milo.opcua.stack.transport.client.uasc.ClientSecureChannel;
import org.jspecify.annotations.Nullable;

/** One connection's secure channel: messages to and from signed and encrypted chunks. */
final class MessageChannel {
  static final int MAX_CHUNK_BYTES = 65_535;
  static final int HEADER_BYTES = 8;

  private static final int MIN_CHUNK_BYTES = 1024;
  private static final int MAX_MESSAGE_BYTES = 16 << 20;
  private static final int MAX_CHUNKS = 4096;
  private static final int MAX_DEPTH = 64;
  private static final Duration KEY_LIFETIME = Duration.ofHours(1);
  private static final EncodingLimits LIMITS =
      new EncodingLimits(MAX_CHUNK_BYTES, MAX_CHUNKS, MAX_MESSAGE_BYTES, MAX_DEPTH);

  static final EncodingContext CONTEXT =
      new DefaultEncodingContext() {
        @Override
        public EncodingLimits getEncodingLimits() {
          return LIMITS;
        }
      };

  /** For a request that is only encoded, as in a dry run. */
  static final RequestHeader BLANK_HEADER =
      new RequestHeader(
          NodeId.NULL_VALUE, DateTime.NULL_VALUE, uint(0), uint(0), null, uint(0), null);

  /** A whole message. One that the server broke off, or that makes no sense, is a fault. */
  record Received(long requestId, UaResponseMessageType message) {}

  private final ClientSecureChannel keys;
  private final ChannelParameters sizes;
  private final ChunkEncoder encoder;
  private final ChunkDecoder decoder;
  private final List<ByteBuf> unfinished = new ArrayList<>();
  private int unfinishedBytes;

  /** Without a choice, it has no security, and serves for discovery. */
  MessageChannel(byte[] acknowledgement, ClientSecurity.@Nullable Choice choice)
      throws UaException {
    TcpMessages.Acknowledge limits = TcpMessages.acknowledge(acknowledgement);
    int chunkBytes = (int) Math.min(MAX_CHUNK_BYTES, limits.chunkBytes());
    if (chunkBytes < MIN_CHUNK_BYTES) {
      throw new UaException(StatusCodes.Bad_TcpNotEnoughResources);
    }
    sizes =
        new ChannelParameters(
            MAX_MESSAGE_BYTES,
            MAX_CHUNK_BYTES,
            chunkBytes,
            MAX_CHUNKS,
            orUnlimited(limits.messageBytes()),
            chunkBytes,
            MAX_CHUNK_BYTES,
            orUnlimited(limits.chunks()));
    encoder = new ChunkEncoder(sizes);
    decoder = new ChunkDecoder(sizes, LIMITS);
    Credentials own = choice == null ? null : choice.own();
    keys =
        choice == null || own == null
            ? new ClientSecureChannel(SecurityPolicy.None, MessageSecurityMode.None)
            : new ClientSecureChannel(
                own.keyPair(),
                own.certificate(),
                own.chain(),
                choice.serverChain().get(0),
                choice.serverChain(),
                choice.policy(),
                choice.endpoint().getSecurityMode());
  }

  static byte[] hello(String url) throws UaException {
    return drain(
        TcpMessageEncoder.encode(
            new HelloMessage(
                0, MAX_CHUNK_BYTES, MAX_CHUNK_BYTES, MAX_MESSAGE_BYTES, MAX_CHUNKS, url)));
  }

  /** A message as it is before it is cut up and encrypted. */
  static byte[] plain(UaRequestMessageType request) {
    ByteBuf body = Unpooled.buffer();
    new OpcUaBinaryEncoder(CONTEXT).setBuffer(body).encodeMessage(null, request);
    return drain(body);
  }

  boolean isOpen() {
    return keys.getChannelSecurity() != null;
  }

  /** Asks for the channel's first keys, or for new ones. */
  OpenSecureChannelRequest askForKeys(RequestHeader header) throws UaException {
    keys.setLocalNonce(
        keys.isSymmetricSigningEnabled()
            ? NonceUtil.generateNonce(keys.getSecurityPolicy())
            : ByteString.NULL_VALUE);
    return new OpenSecureChannelRequest(
        header,
        uint(0),
        isOpen() ? SecurityTokenRequestType.Renew : SecurityTokenRequestType.Issue,
        keys.getMessageSecurityMode(),
        keys.getLocalNonce(),
        uint(KEY_LIFETIME.toMillis()));
  }

  /** Uses the keys from now on, and returns how long they last. */
  Duration takeKeys(OpenSecureChannelResponse response) throws UaException {
    ChannelSecurity.SecurityKeys fresh = null;
    if (keys.isSymmetricSigningEnabled()) {
      NonceUtil.validateNonce(response.getServerNonce(), keys.getSecurityPolicy());
      keys.setRemoteNonce(response.getServerNonce());
      fresh = ChannelSecurity.generateKeyPair(keys, keys.getLocalNonce(), keys.getRemoteNonce());
    }
    ChannelSecurity old = keys.getChannelSecurity();
    ChannelSecurityToken token = response.getSecurityToken();
    keys.setChannelId(token.getChannelId().longValue());
    keys.setChannelSecurity(
        old == null
            ? new ChannelSecurity(fresh, token)
            : new ChannelSecurity(fresh, token, old.getCurrentKeys(), old.getCurrentToken()));
    return Duration.ofMillis(token.getRevisedLifetime().longValue());
  }

  /**
   * The chunks of a request.
   *
   * @throws UaException with {@code Bad_RequestTooLarge} if the server would not take it
   */
  List<byte[]> encode(long requestId, UaRequestMessageType request) throws UaException {
    ByteBuf body = Unpooled.wrappedBuffer(plain(request));
    // The size is checked before any chunk is made. Each chunk takes a sequence number, and a gap
    // in those would end the connection.
    int roomInChunk = sizes.getLocalSendBufferSize() - 128;
    if (body.readableBytes()
        > Math.min(
            sizes.getRemoteMaxMessageSize(), (long) roomInChunk * sizes.getRemoteMaxChunkCount())) {
      throw new UaException(StatusCodes.Bad_RequestTooLarge);
    }
    try {
      ChunkEncoder.EncodedMessage encoded =
          request instanceof OpenSecureChannelRequest
              ? encoder.encodeAsymmetric(keys, requestId, body, MessageType.OpenSecureChannel)
              : encoder.encodeSymmetric(
                  keys,
                  requestId,
                  body,
                  request instanceof CloseSecureChannelRequest
                      ? MessageType.CloseSecureChannel
                      : MessageType.SecureMessage);
      return encoded.getMessageChunks().stream().map(MessageChannel::drain).toList();
    } catch (MessageEncodeException e) {
      throw new IllegalStateException("Cannot sign or encrypt: " + e.getMessage(), e);
    }
  }

  /** Takes a chunk, and returns the message that it ends, if any. */
  @Nullable Received decode(byte[] chunk) throws UaException {
    unfinished.add(Unpooled.wrappedBuffer(chunk));
    unfinishedBytes += chunk.length;
    if (unfinished.size() > MAX_CHUNKS || unfinishedBytes > 2 * MAX_MESSAGE_BYTES) {
      throw new UaException(StatusCodes.Bad_TcpMessageTooLarge);
    } else if (chunk[3] == 'C') {
      return null;
    }
    List<ByteBuf> chunks = List.copyOf(unfinished);
    unfinished.clear();
    unfinishedBytes = 0;
    try {
      return parse(
          chunk[0] == 'O'
              ? decoder.decodeAsymmetric(keys, chunks)
              : decoder.decodeSymmetric(keys, chunks));
    } catch (MessageAbortException e) {
      return fault(e.getRequestId(), e.getStatusCode());
    } catch (MessageDecodeException | RuntimeException e) {
      throw new UaException(StatusCodes.Bad_DecodingError, e);
    }
  }

  private static Received parse(ChunkDecoder.DecodedMessage whole) {
    try {
      UaMessageType message =
          new OpcUaBinaryDecoder(CONTEXT).setBuffer(whole.getMessage()).decodeMessage(null);
      return new Received(whole.getRequestId(), (UaResponseMessageType) message);
    } catch (RuntimeException e) {
      return fault(whole.getRequestId(), new StatusCode(StatusCodes.Bad_DecodingError));
    } finally {
      whole.getMessage().release();
    }
  }

  private static Received fault(long requestId, StatusCode status) {
    StatusCode bad = status.isBad() ? status : StatusCode.BAD;
    return new Received(
        requestId,
        new ServiceFault(new ResponseHeader(DateTime.NULL_VALUE, uint(0), bad, null, null, null)));
  }

  private static int orUnlimited(long limit) {
    return limit == 0 ? Integer.MAX_VALUE : (int) Math.min(Integer.MAX_VALUE, limit);
  }

  private static byte[] drain(ByteBuf buffer) {
    byte[] bytes = ByteBufUtil.getBytes(buffer);
    buffer.release();
    return bytes;
  }
}
