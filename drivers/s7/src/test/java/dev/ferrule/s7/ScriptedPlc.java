package dev.ferrule.s7;

import dev.ferrule.core.Device;
import dev.ferrule.core.internal.device.Drivers;
import dev.ferrule.core.internal.io.Connection;
import dev.ferrule.core.internal.io.Endpoint;
import dev.ferrule.core.internal.io.Receiver;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.core.internal.virtual.VirtualNetwork;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * A CPU in virtual time that shares no code with the driver. Byte {@code n} of every area starts as
 * {@code n}, and each area has 2,000 bytes. It notes a job that breaks its limits as a violation.
 */
final class ScriptedPlc {
  static final HexFormat HEX = HexFormat.of();
  static final int SIZE = 2000;

  final VirtualNetwork network = new VirtualNetwork();
  final List<byte[]> jobs = new ArrayList<>();
  final List<String> violations = new ArrayList<>();
  final Map<Integer, byte[]> blocks = new HashMap<>();
  int pduSize = 240;
  int parallelJobs = 1;
  String connectRequest = "";
  boolean hangsUpOnConnect;
  Connection connection;

  /** Changes the S7 message that answers a job; null is silence. */
  UnaryOperator<byte[]> tamper = reply -> reply;

  Consumer<byte[]> transmit = frame -> connection.write(frame);

  ScriptedPlc() {
    network.listen(new Endpoint.Tcp("plc", 102), network.loop(), 99, this::accept);
  }

  Device open(String options) {
    return Drivers.open(Setup.of("s7://plc?" + options, network));
  }

  byte[] block(int number) {
    return blocks.computeIfAbsent(
        number,
        key -> {
          byte[] bytes = new byte[SIZE];
          IntStream.range(0, SIZE).forEach(i -> bytes[i] = (byte) i);
          return bytes;
        });
  }

  void put(int offset, String hex) {
    ByteBuffer.wrap(block(1)).put(offset, HEX.parseHex(hex));
  }

  String get(int offset, int length) {
    return HEX.formatHex(block(1), offset, offset + length);
  }

  long writes() {
    return jobs.stream().filter(job -> job[10] == 5).count();
  }

  static byte[] frame(byte[] message) {
    return HEX.parseHex("0300%04x02f080%s".formatted(message.length + 7, HEX.formatHex(message)));
  }

  /** A reply under the reference of {@code other}. */
  static byte[] reply(byte[] other, String parameter, String data) {
    return HEX.parseHex(
        "32030000%s%04x%04x0000%s%s"
            .formatted(
                HEX.formatHex(other, 4, 6),
                parameter.length() / 2,
                data.length() / 2,
                parameter,
                data));
  }

  static byte[] refusal(byte[] other, String error) {
    return HEX.parseHex("32020000" + HEX.formatHex(other, 4, 6) + "00000000" + error);
  }

  private Receiver accept(Connection accepted) {
    connection = accepted;
    return inbox -> {
      while (inbox.size() >= 4 && inbox.size() >= inbox.wordAt(2)) {
        receive(inbox.take(inbox.wordAt(2)));
      }
    };
  }

  private void receive(byte[] frame) {
    byte[] message = Arrays.copyOfRange(frame, 7, frame.length);
    if (hangsUpOnConnect) {
      connection.close();
    } else if (frame[5] == (byte) 0xE0) {
      connectRequest = HEX.formatHex(frame);
      connection.write(HEX.parseHex("0300001611d00001000300c00109c1020100c2020102"));
    } else if (message[10] == (byte) 0xF0) {
      connection.write(
          frame(
              reply(
                  message, "f000%04x%04x%04x".formatted(parallelJobs, parallelJobs, pduSize), "")));
    } else {
      jobs.add(message);
      byte[] reply = message[10] == 4 ? read(message) : message[10] == 5 ? write(message) : message;
      if (frame[6] != (byte) 0x80 || Math.max(message.length, reply.length) > pduSize) {
        violations.add(HEX.formatHex(frame));
      }
      Optional.ofNullable(tamper.apply(reply)).map(ScriptedPlc::frame).ifPresent(transmit);
    }
  }

  private byte[] read(byte[] job) {
    ByteBuffer in = ByteBuffer.wrap(job);
    StringBuilder data = new StringBuilder();
    for (int at = 12; at < job.length; at += 12) {
      int count = in.getShort(at + 4);
      int start = (in.getInt(at + 8) & 0xFFFFFF) / 8;
      data.append(data.length() % 4 == 0 ? "" : "00");
      data.append(
          start + count > SIZE
              ? "05000000"
              : "ff04%04x%s"
                  .formatted(
                      8 * count, HEX.formatHex(block(in.getShort(at + 6)), start, start + count)));
    }
    return reply(job, HEX.formatHex(job, 10, 12), data.toString());
  }

  private byte[] write(byte[] job) {
    ByteBuffer in = ByteBuffer.wrap(job);
    int count = in.getShort(16);
    int address = in.getInt(20) & 0xFFFFFF;
    byte[] memory = block(in.getShort(18));
    if (job.length != 28 + count) {
      violations.add("fill after the last item");
    } else if (address / 8 + count > SIZE) {
      return reply(job, "0501", "05");
    } else if (job[15] == 1) {
      memory[address / 8] =
          (byte) ((memory[address / 8] & ~(1 << (address % 8))) | (job[28] << (address % 8)));
    } else {
      System.arraycopy(job, 28, memory, address / 8, count);
    }
    return reply(job, "0501", "ff");
  }
}
