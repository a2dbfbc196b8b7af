package dev.ferrule.thingset.internal.frames;

import static dev.ferrule.thingset.internal.frames.Data.Blank.ABSENT;
import static dev.ferrule.thingset.internal.frames.Data.Blank.NULL;
import static dev.ferrule.thingset.internal.frames.Data.Blank.UNDEFINED;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ferrule.core.internal.io.Trace;
import dev.ferrule.text.internal.Hex;
import dev.ferrule.thingset.internal.Mode;
import dev.ferrule.thingset.internal.Status;
import dev.ferrule.thingset.internal.Version;
import dev.ferrule.thingset.internal.frames.Message.Report;
import dev.ferrule.thingset.internal.frames.Message.Request;
import dev.ferrule.thingset.internal.frames.Message.Response;
import dev.ferrule.thingset.internal.frames.Message.TreeRequest;
import dev.ferrule.thingset.internal.frames.Message.V02Request;
import java.util.Arrays;

/** How messages are written on one connection. */
public record Framing(Version version, Mode mode, boolean checksums) {
  /**
   * CBOR holds an integer below 24 in its first byte. The first byte 24 says that the integer is in
   * the next one.
   */
  private static final byte ONE_MORE_BYTE = 24;

  public byte[] encode(Message message) {
    if (mode == Mode.BINARY) {
      return binary(message);
    }
    String line = new String(text(message).getBytes(UTF_8), ISO_8859_1);
    return ((checksums ? Checksums.append(line, version) : line) + "\n").getBytes(ISO_8859_1);
  }

  /** Traces a message, unless it holds a password; {@code arrow} shows its direction. */
  public void trace(Trace trace, char arrow, Message message, byte[] frame) {
    if (!trace.isOn()) {
      return;
    } else if (message instanceof Request request && request.isSecret()) {
      trace.note(arrow + " (a request that may hold a password)");
    } else if (mode == Mode.TEXT) {
      trace.note(arrow + " " + new String(frame, UTF_8).strip());
    } else {
      trace.note(arrow + " " + Hex.spaced(frame) + "  " + text(message));
    }
  }

  private String text(Message message) {
    Data payload = message.payload();
    String data = payload == ABSENT ? "" : " " + Payloads.toJson(payload);
    if (message instanceof V02Request request) {
      return "!" + request.function() + data;
    } else if (message instanceof TreeRequest request) {
      return request.method().symbol()
          + spelled(request.endpoint())
          + (payload == UNDEFINED ? "/" : data);
    } else if (message instanceof Response response && version.isV02()) {
      return ":" + response.status() + " " + Status.meaningOf(response.status()) + "." + data;
    } else if (message instanceof Response response) {
      String node = response.node() instanceof Data.Text id ? "/" + id.value() : "";
      return ":%02X".formatted(response.status()) + node + data;
    }
    return "#" + spelled(((Report) message).endpoint()) + data;
  }

  private static String spelled(Data endpoint) {
    if (endpoint instanceof Data.Text path) {
      return path.value();
    }
    return endpoint == ABSENT ? "" : Payloads.toJson(endpoint);
  }

  private byte[] binary(Message message) {
    Data payload = message.payload();
    if (message instanceof V02Request request) {
      return widenLastId(Payloads.toCbor(request.function().code(), payload), payload);
    } else if (message instanceof TreeRequest request) {
      return Payloads.toCbor(request.method().code(version), request.endpoint(), payload);
    } else if (message instanceof Response response && version.isV02()) {
      return Payloads.toCbor(response.status() + Status.V02_BINARY_OFFSET, payload);
    } else if (message instanceof Response response) {
      return Payloads.toCbor(
          response.status(), response.node(), payload == ABSENT ? NULL : payload);
    }
    return Payloads.toCbor(Message.REPORT, ((Report) message).endpoint(), payload);
  }

  /**
   * v0.2 firmware ignores a one-byte id at the very end of a request, so that id is encoded in two
   * bytes.
   */
  private static byte[] widenLastId(byte[] frame, Data payload) {
    Data last =
        payload instanceof Data.Items items && !items.elements().isEmpty()
            ? items.elements().get(items.elements().size() - 1)
            : payload;
    if (last.asIndex().filter(id -> id < ONE_MORE_BYTE).isEmpty()) {
      return frame;
    }
    byte[] wide = Arrays.copyOf(frame, frame.length + 1);
    wide[frame.length] = frame[frame.length - 1];
    wide[frame.length - 1] = ONE_MORE_BYTE;
    return wide;
  }
}
