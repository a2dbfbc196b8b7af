package dev.ferrule.opcua.internal.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;

/**
 * Reads the two messages that a server sends outside the secure channel. Milo's readers throw
 * unchecked exceptions and assertion errors for damaged ones.
 */
final class TcpMessages {
  /** The most that the server takes in a chunk and in a request; for a request, 0 is no limit. */
  record Acknowledge(long chunkBytes, long messageBytes, long chunks) {}

  /** An Error message. Its reason may be empty. */
  record Refusal(StatusCode status, String reason) {}

  private TcpMessages() {}

  static Acknowledge acknowledge(byte[] chunk) throws UaException {
    // The fields are the version, the receive and the send buffer, and the two limits of a request.
    ByteBuf body = body(chunk, 5 * Integer.BYTES);
    return new Acknowledge(
        body.getUnsignedIntLE(4), body.getUnsignedIntLE(12), body.getUnsignedIntLE(16));
  }

  /** The status is worth reporting even if the reason is missing or cut short. */
  static Refusal error(byte[] chunk) throws UaException {
    ByteBuf body = body(chunk, Integer.BYTES);
    StatusCode status = new StatusCode(body.readUnsignedIntLE());
    int stated = body.isReadable(Integer.BYTES) ? body.readIntLE() : 0;
    int length = Math.max(0, Math.min(stated, body.readableBytes()));
    return new Refusal(status, body.readSlice(length).toString(UTF_8));
  }

  private static ByteBuf body(byte[] chunk, int leastBytes) throws UaException {
    int length = chunk.length - MessageChannel.HEADER_BYTES;
    if (length < leastBytes) {
      throw new UaException(StatusCodes.Bad_DecodingError);
    }
    return Unpooled.wrappedBuffer(chunk, MessageChannel.HEADER_BYTES, length);
  }
}
