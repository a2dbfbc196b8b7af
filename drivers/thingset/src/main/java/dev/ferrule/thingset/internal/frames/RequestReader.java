package dev.ferrule.thingset.internal.frames;

import static dev.ferrule.thingset.internal.frames.Data.Blank.ABSENT;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ferrule.core.internal.io.Inbox;
import dev.ferrule.thingset.internal.Mode;
import dev.ferrule.thingset.internal.Status;
import dev.ferrule.thingset.internal.Version;
import dev.ferrule.thingset.internal.frames.Message.Request;
import dev.ferrule.thingset.internal.frames.Message.Response;
import dev.ferrule.thingset.internal.frames.Message.TreeRequest;
import dev.ferrule.thingset.internal.frames.Message.V02Request;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Cuts what a client sends into requests. Each one's first byte tells its mode. */
public final class RequestReader {
  public static final int MAX_REQUEST_BYTES = 8192;

  /**
   * Something that arrived.
   *
   * @param message a request; or, if none could be made of it, the response that it is due
   */
  public record Arrival(Message message, Framing framing, byte[] frame) {}

  private final Version version;
  private final boolean requiresChecksums;
  private @Nullable CborScanner scanner;
  private int firstByte;
  private boolean overlong;

  public RequestReader(Version version, boolean requiresChecksums) {
    this.version = version;
    this.requiresChecksums = requiresChecksums;
  }

  /** Takes the next message that needs handling, passing over any that do not. */
  public @Nullable Arrival next(Inbox inbox) {
    while (!inbox.isEmpty()) {
      int before = inbox.size();
      if (scanner == null && !overlong) {
        begin(inbox);
      }
      Arrival arrival = scanner != null ? binary(inbox, scanner) : line(inbox);
      if (arrival != null || inbox.size() == before) {
        return arrival;
      }
    }
    return null;
  }

  /** Whether it is passing over the rest of a message that is too long. */
  public boolean isSkipping() {
    return overlong;
  }

  /** Whether a binary message has begun and not ended. */
  public boolean isWithinBinary() {
    return scanner != null;
  }

  /** Takes the binary message as it stands, since no more of it is coming. */
  public @Nullable Arrival cutShort(Inbox inbox) {
    return endBinary(inbox.take(inbox.size()), true);
  }

  private void begin(Inbox inbox) {
    firstByte = inbox.byteAt(0);
    if (firstByte == Message.REPORT) {
      scanner = new CborScanner(version.isV02() ? 1 : 2);
    } else if (version.isV02()) {
      scanner = V02Function.withCode(firstByte).map(function -> new CborScanner(1)).orElse(null);
    } else {
      scanner =
          Method.withCode(firstByte)
              .map(method -> new CborScanner(method == Method.GET ? 1 : 2))
              .orElse(null);
    }
  }

  private @Nullable Arrival binary(Inbox inbox, CborScanner open) {
    CborScanner.Progress progress = open.scan(inbox);
    overlong |= open.length() > MAX_REQUEST_BYTES;
    if (progress == CborScanner.Progress.MALFORMED) {
      return endBinary(inbox.take(inbox.size()), false);
    } else if (progress == CborScanner.Progress.WHOLE) {
      return endBinary(open.take(inbox), !open.sawIndefinite());
    } else if (overlong) {
      open.take(inbox);
    }
    return null;
  }

  private @Nullable Arrival endBinary(byte[] frame, boolean wellFormed) {
    boolean tooLong = overlong;
    scanner = null;
    overlong = false;
    Framing framing = new Framing(version, Mode.BINARY, false);
    if (firstByte == Message.REPORT) {
      return null;
    } else if (tooLong || !wellFormed) {
      boolean answered = Method.withCode(firstByte).orElse(null) != Method.DESIRE;
      return answered ? new Arrival(tooLong ? tooLong() : malformed(), framing, frame) : null;
    }
    List<Data> items = new ArrayList<>(Payloads.fromCbor(frame));
    items.addAll(List.of(ABSENT, ABSENT));
    Request request =
        version.isV02()
            ? new V02Request(V02Function.withCode(firstByte).orElseThrow(), items.get(0))
            : new TreeRequest(Method.withCode(firstByte).orElseThrow(), items.get(0), items.get(1));
    return new Arrival(request, framing, frame);
  }

  private @Nullable Arrival line(Inbox inbox) {
    int end = inbox.indexOf('\n', 0);
    if (firstByte == '\r') {
      inbox.skip(1);
      return null;
    } else if (end < 0) {
      // An unknown binary message has no end to wait for, so it is taken to be what has come.
      boolean isText = firstByte >= ' ' && firstByte <= '~';
      overlong |= isText && inbox.size() > MAX_REQUEST_BYTES;
      inbox.skip(overlong || !isText ? inbox.size() : 0);
      return null;
    }
    byte[] frame = inbox.take(end + 1);
    boolean tooLong = overlong || end > MAX_REQUEST_BYTES;
    overlong = false;
    Method method = Method.withSymbol(firstByte).orElse(null);
    if (method == null || (version.isV02() && method != Method.EXEC)) {
      return null;
    } else if (tooLong) {
      Framing framing = new Framing(version, Mode.TEXT, requiresChecksums);
      return method == Method.DESIRE ? null : new Arrival(tooLong(), framing, frame);
    }
    Checksums.Checked checked = Checksums.check(new String(frame, ISO_8859_1).stripTrailing());
    boolean right = checked.verdict() == Checksums.Verdict.RIGHT;
    if (!right && (requiresChecksums || checked.verdict() == Checksums.Verdict.WRONG)) {
      return null;
    }
    return new Arrival(
        parse(method, checked.line()), new Framing(version, Mode.TEXT, right), frame);
  }

  private Message parse(Method method, String line) {
    String[] parts = line.substring(1).split(" ", 2);
    Data payload = parts.length < 2 ? ABSENT : Payloads.fromJson(parts[1].getBytes(ISO_8859_1));
    if (version.isV02()) {
      V02Function function =
          parts[0].isEmpty()
              ? V02Function.ANY
              : V02Function.named(parts[0]).filter(V02Function::hasTextForm).orElse(null);
      return function == null
          ? Response.of(Status.UNKNOWN_FUNCTION)
          : new V02Request(function, payload);
    }
    Method meant = method == Method.GET && payload != ABSENT ? Method.FETCH : method;
    return new TreeRequest(meant, Data.of(parts[0]), payload);
  }

  private Response tooLong() {
    return Response.of(version.isV02() ? Status.REQUEST_TOO_LONG : Status.REQUEST_TOO_LARGE);
  }

  private Response malformed() {
    return Response.of(version.isV02() ? Status.WRONG_FORMAT : Status.BAD_REQUEST);
  }
}
