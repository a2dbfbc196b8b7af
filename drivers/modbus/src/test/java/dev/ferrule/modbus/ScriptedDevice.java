package dev.ferrule.modbus;

import dev.ferrule.core.Device;
import dev.ferrule.core.internal.device.Drivers;
import dev.ferrule.core.internal.io.Connection;
import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.core.internal.io.Listener;
import dev.ferrule.core.internal.io.Receiver;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.core.internal.virtual.VirtualLoop;
import dev.ferrule.core.internal.virtual.VirtualNetwork;
import dev.ferrule.text.internal.Hex;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * A device that is told byte by byte what to answer, in virtual time. It shares no code with ours.
 */
final class ScriptedDevice {
  static final String TCP = "modbus://device";
  static final String RTU = "modbus+rtu://device:502";

  final VirtualNetwork network = new VirtualNetwork();
  final VirtualLoop loop = network.loop();
  final List<Request> requests = new ArrayList<>();
  Consumer<Connection> onConnect = connection -> {};
  Consumer<Request> script = Request::answerWithAddresses;
  int connections;
  boolean rtu;
  private Listener listener;

  ScriptedDevice() {
    switchOn();
  }

  void switchOn() {
    listener = network.listen(new Endpoint.Tcp("device", 502), loop, 1, this::accept);
  }

  void switchOff() {
    listener.close();
  }

  Device open(String uri) {
    return Drivers.open(setup(uri));
  }

  ModbusClient client(String uri) {
    return ModbusClient.open(setup(uri));
  }

  private Setup setup(String uri) {
    rtu = uri.startsWith(RTU);
    return Setup.of(uri, network);
  }

  /** Scripts the next requests one by one; those after them are answered properly. */
  void next(List<Consumer<Request>> reactions) {
    Iterator<Consumer<Request>> left = reactions.iterator();
    script =
        request ->
            (left.hasNext() ? left.next() : (Consumer<Request>) Request::answerWithAddresses)
                .accept(request);
  }

  void next(Consumer<Request> reaction) {
    next(List.of(reaction));
  }

  long millis() {
    return loop.elapsed().toMillis();
  }

  List<String> pdus() {
    return requests.stream().map(request -> Hex.spaced(request.pdu)).toList();
  }

  private Receiver accept(Connection connection) {
    int number = ++connections;
    long acceptedAt = millis();
    onConnect.accept(connection);
    return inbox -> {
      Request request = new Request(connection, number, acceptedAt, inbox.take(inbox.size()));
      requests.add(request);
      script.accept(request);
    };
  }

  /** Bit by bit, as the serial line guide describes it. */
  static byte[] withCrc(byte[] message) {
    int crc = 0xFFFF;
    for (byte b : message) {
      crc ^= b & 0xFF;
      for (int bit = 0; bit < 8; bit++) {
        crc = (crc >> 1) ^ ((crc & 1) == 0 ? 0 : 0xA001);
      }
    }
    return ByteBuffer.allocate(message.length + 2)
        .put(message)
        .put((byte) crc)
        .put((byte) (crc >> 8))
        .array();
  }

  final class Request {
    final Connection connection;
    final int connectionNumber;
    final long acceptedAt;
    final long at = millis();
    final byte[] frame;

    final int unit;
    final byte[] pdu;

    Request(Connection connection, int connectionNumber, long acceptedAt, byte[] frame) {
      this.connection = connection;
      this.connectionNumber = connectionNumber;
      this.acceptedAt = acceptedAt;
      this.frame = frame;

      this.unit = frame[rtu ? 0 : 6] & 0xFF;
      this.pdu =
          rtu
              ? Arrays.copyOfRange(frame, 1, frame.length - 2)
              : Arrays.copyOfRange(frame, 7, frame.length);
    }

    int word(int index) {
      return ByteBuffer.wrap(pdu).getChar(1 + 2 * index);
    }

    byte[] framed(byte[] reply) {
      return rtu
          ? withCrc(ByteBuffer.allocate(1 + reply.length).put((byte) unit).put(reply).array())
          : ByteBuffer.allocate(7 + reply.length)
              .put(frame, 0, 4)
              .putChar((char) (reply.length + 1))
              .put((byte) unit)
              .put(reply)
              .array();
    }

    /** The proper reply of a device whose registers hold what {@code registers} gives. */
    byte[] properReply(IntUnaryOperator registers) {
      if (pdu[0] > 4) {
        return framed(pdu[0] == 15 || pdu[0] == 16 ? Arrays.copyOf(pdu, 5) : pdu);
      }
      ByteBuffer reply = ByteBuffer.allocate(2 + 2 * word(1)).put(pdu[0]).put((byte) (2 * word(1)));
      IntStream.range(0, word(1))
          .forEach(i -> reply.putChar((char) registers.applyAsInt(word(0) + i)));
      return framed(reply.array());
    }

    /** Each register holds its own address. */
    byte[] properReply() {
      return properReply(address -> address);
    }

    void answerWithAddresses() {
      send(properReply());
    }

    void answer(String pduHex) {
      send(framed(Hex.parse(pduHex)));
    }

    void send(String hex) {
      send(Hex.parse(hex));
    }

    void send(byte[] bytes) {
      connection.write(bytes);
    }

    void after(long millis, Runnable action) {
      loop.schedule(Duration.ofMillis(millis).toNanos(), action);
    }

    void ignore() {}
  }
}
