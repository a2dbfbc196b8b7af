package dev.ferrule.fuzz;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.ferrule.core.internal.io.Connection;
import dev.ferrule.core.internal.io.Inbox;
import dev.ferrule.core.internal.io.Receiver;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.encoding.DefaultEncodingContext;
import org.eclipse.milo.opcua.stack.core.encoding.binary.OpcUaBinaryDecoder;
import org.eclipse.milo.opcua.stack.core.encoding.binary.OpcUaBinaryEncoder;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.UaMessageType;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;

/** A server's end of an OPC UA connection without security, where each message is one chunk. */
final class OpcUaConnection implements Receiver {
  /** Changes a reply on its way out. */
  interface Tampering {
    /** Gives the bytes to send. {@code framing} makes a whole chunk of a body. */
    byte[] apply(byte[] body, UnaryOperator<byte[]> framing);
  }

  private static final int HEADER_BYTES = 8;
  private static final int CHUNK_BYTES = 65_535;

  /** What follows the header: the channel's id, then its security policy or its token's id. */
  private static final int OPEN_SECURITY_BYTES = 16 + SecurityPolicy.None.getUri().length();

  private static final int MESSAGE_SECURITY_BYTES = 8;

  private final Connection connection;
  private final OpcUaServices services;
  private final Tampering tampering;
  private final List<Request> unanswered = new ArrayList<>();
  private int sequence;
  private boolean hasHungUp;

  /** A reply repeats its request's {@code kind} and {@code security}. */
  private record Request(String kind, ByteBuf security, int id, UaMessageType message) {}

  OpcUaConnection(Connection connection, OpcUaServices services, Tampering tampering) {
    this.connection = connection;
    this.services = services;
    this.tampering = tampering;
  }

  @Override
  public void received(Inbox inbox) {
    while (!hasHungUp && !inbox.isEmpty()) {
      int length = Unpooled.wrappedBuffer(inbox.peek(HEADER_BYTES)).getIntLE(4);
      ByteBuf chunk = Unpooled.wrappedBuffer(inbox.take(length));
      String kind = chunk.readSlice(HEADER_BYTES).toString(0, 4, US_ASCII);
      if (kind.equals("HELF")) {
        ByteBuf limits = Unpooled.buffer();
        IntStream.of(0, CHUNK_BYTES, CHUNK_BYTES, 0, 0).forEach(limits::writeIntLE);
        send(limits, body -> chunk("ACKF", Unpooled.wrappedBuffer(body)));
      } else if (kind.endsWith("C")) {
        // This server does not join the chunks of a long request.
        hasHungUp = true;
        connection.close();
      } else {
        take(kind, chunk);
      }
    }
  }

  private void take(String kind, ByteBuf chunk) {
    ByteBuf security =
        chunk.readSlice(kind.equals("OPNF") ? OPEN_SECURITY_BYTES : MESSAGE_SECURITY_BYTES);
    int id = chunk.skipBytes(Integer.BYTES).readIntLE();
    UaMessageType message =
        new OpcUaBinaryDecoder(DefaultEncodingContext.INSTANCE)
            .setBuffer(chunk)
            .decodeMessage(null);
    unanswered.add(0, new Request(kind, security, id, message));
    unanswered.removeIf(this::answer);
  }

  private boolean answer(Request request) {
    Optional<UaResponseMessageType> response = services.answer(request.message);
    if (response.isPresent()) {
      ByteBuf body = Unpooled.buffer();
      new OpcUaBinaryEncoder(DefaultEncodingContext.INSTANCE)
          .setBuffer(body)
          .encodeMessage(null, response.orElseThrow());
      sequence++;
      send(body, bytes -> reply(request, bytes));
    }
    return response.isPresent();
  }

  private void send(ByteBuf body, UnaryOperator<byte[]> framing) {
    byte[] bytes = tampering.apply(ByteBufUtil.getBytes(body), framing);
    if (bytes.length > 0) {
      connection.write(bytes);
    }
  }

  private byte[] reply(Request request, byte[] body) {
    ByteBuf content = Unpooled.buffer().writeBytes(request.security.duplicate());
    return chunk(
        request.kind, content.writeIntLE(sequence).writeIntLE(request.id).writeBytes(body));
  }

  private static byte[] chunk(String kind, ByteBuf content) {
    return ByteBufUtil.getBytes(
        Unpooled.buffer()
            .writeBytes(kind.getBytes(US_ASCII))
            .writeIntLE(HEADER_BYTES + content.readableBytes())
            .writeBytes(content));
  }
}
