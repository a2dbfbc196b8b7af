package dev.ferrule.modbus.internal.server;

import dev.ferrule.core.internal.Futures;
import dev.ferrule.core.internal.io.Connection;
import dev.ferrule.core.internal.io.Inbox;
import dev.ferrule.core.internal.io.Receiver;
import dev.ferrule.modbus.AsyncModbusHandler;
import dev.ferrule.modbus.ModbusException;
import dev.ferrule.modbus.internal.Functions;
import dev.ferrule.modbus.internal.Mbap;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import org.slf4j.LoggerFactory;

/** Serves one TCP client from a handler that answers later: one request at a time, in order. */
final class AsyncTcpService implements Receiver {
  private static final int MAX_WAITING = 256;

  /**
   * A request that has waited longer is refused: its client has given up, and would not expect a
   * write to happen.
   */
  private static final Duration LONGEST_WAIT = Duration.ofSeconds(10);

  private record Request(int transaction, int unit, byte[] pdu, long arrival) {}

  private final Connection connection;
  private final AsyncModbusHandler handler;
  private final Deque<Request> waiting = new ArrayDeque<>();
  private boolean serving;
  private boolean failureLogged;

  AsyncTcpService(Connection connection, AsyncModbusHandler handler) {
    this.connection = connection;
    this.handler = handler;
  }

  @Override
  public void received(Inbox inbox) {
    while (Mbap.hasHeader(inbox)) {
      if (!Mbap.isModbus(inbox) || !Mbap.hasPossibleLength(inbox)) {
        drop("it does not speak Modbus TCP");
        return;
      } else if (waiting.size() == MAX_WAITING) {
        drop("it sent over " + MAX_WAITING + " requests without waiting for replies");
        return;
      }
      int length = Mbap.frameLength(inbox);
      if (inbox.size() < length) {
        break;
      }
      waiting.addLast(
          new Request(
              Mbap.transactionId(inbox),
              Mbap.unit(inbox),
              Arrays.copyOfRange(
                  inbox.array(), inbox.offset() + Mbap.HEADER_BYTES, inbox.offset() + length),
              connection.loop().nanoTime()));
      inbox.skip(length);
    }
    serveNext();
  }

  @Override
  public void closed(String reason) {
    waiting.clear();
  }

  private void drop(String reason) {
    LoggerFactory.getLogger(AsyncTcpService.class)
        .warn("Dropped the client {}: {}.", connection.peer(), reason);
    waiting.clear();
    connection.close();
  }

  private void serveNext() {
    if (serving || waiting.isEmpty()) {
      return;
    }
    serving = true;
    Request request = waiting.removeFirst();
    Futures.attempt(() -> handle(request))
        .thenApply(AsyncTcpService::requireReply)
        .exceptionally(failure -> refusal(request, Futures.cause(failure)))
        .thenAcceptAsync(reply -> send(request, reply), connection.loop());
  }

  private CompletableFuture<byte[]> handle(Request request) {
    if (connection.loop().nanoTime() - request.arrival > LONGEST_WAIT.toNanos()) {
      throw new ModbusException(ModbusException.BUSY);
    }
    return handler.handle(request.unit, request.pdu.clone(), connection.peer());
  }

  private static byte[] requireReply(byte[] pdu) {
    if (pdu.length == 0 || pdu.length > Functions.MAX_PDU_BYTES) {
      throw new IllegalStateException("A reply cannot have " + pdu.length + " bytes");
    }
    return pdu;
  }

  private byte[] refusal(Request request, Throwable failure) {
    int code = ModbusException.DEVICE_FAILURE;
    if (failure instanceof ModbusException refused) {
      code = refused.code();
    } else if (!failureLogged) {
      failureLogged = true;
      LoggerFactory.getLogger(AsyncTcpService.class)
          .error("A handler failed; this client's further failures are not logged", failure);
    }
    return new byte[] {(byte) (request.pdu[0] | Functions.FAILED), (byte) code};
  }

  private void send(Request request, byte[] reply) {
    connection.write(
        ByteBuffer.allocate(Mbap.HEADER_BYTES + reply.length)
            .putShort((short) request.transaction)
            .putShort((short) 0)
            .putShort((short) (1 + reply.length))
            .put((byte) request.unit)
            .put(reply)
            .array());
    serving = false;
    serveNext();
  }
}
