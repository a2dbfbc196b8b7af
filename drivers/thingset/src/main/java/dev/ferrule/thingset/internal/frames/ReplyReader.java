package dev.ferrule.thingset.internal.frames;

import static dev.ferrule.thingset.internal.frames.Data.Blank.ABSENT;
import static dev.ferrule.thingset.internal.frames.Data.Blank.NULL;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import dev.ferrule.core.internal.io.Inbox;
import dev.ferrule.text.internal.Hex;
import dev.ferrule.thingset.internal.Mode;
import dev.ferrule.thingset.internal.Options;
import dev.ferrule.thingset.internal.Status;
import dev.ferrule.thingset.internal.Version;
import dev.ferrule.thingset.internal.frames.Message.Report;
import dev.ferrule.thingset.internal.frames.Message.Response;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Cuts what a device sends into responses, reports and the log lines between them. */
public final class ReplyReader {
  private static final Pattern STATUS = Pattern.compile("(?s):([0-9A-F]{1,2})([ ./].*)?");
  private static final Pattern V02_CODE = Pattern.compile("[0-7]?\\d");
  private static final Pattern AFTER_MESSAGE = Pattern.compile("(?s)(?: [^.]*)?\\.(.*)");

  /**
   * The worded status of v0.5, as in {@code :85 Content.} It must start with a letter or a dot, so
   * that v0.6's {@code :85 12.9} is not taken for the words "12" and the value 9.
   */
  private static final Pattern WORDS = Pattern.compile("(?s)( [A-Za-z][^.\"]*)?\\..*");

  private static final Pattern NODE_AND_DATA = Pattern.compile("(?s)(?:/(\\S*))?(.*)");

  /**
   * The probe's refusal from a server that ends no line, perhaps after an earlier response that was
   * never taken.
   */
  private static final Pattern BARE_REFUSAL = Pattern.compile("(?s)(:.*)?(:[AC][0-9A-F]) ?");

  private static final int FIRST_STATUS_BYTE = 0x80;
  private static final int CBOR_NULL = 0xF6;

  /** One piece of the stream. */
  public sealed interface Piece {}

  /** A message, and the way that it was written. */
  public record Whole(Message message, Framing framing, byte[] frame) implements Piece {}

  /** A log line, or a report that was damaged. */
  public record Noise(byte[] frame) implements Piece {}

  /** A response that is damaged or of another version; {@code fault} is a clause. */
  public record Damaged(String fault) implements Piece {}

  /** Binary data whose end cannot be found, so that nothing after it can be trusted. */
  public record Lost(String excerpt) implements Piece {}

  private Mode mode;
  private final boolean shell;
  private boolean terse;
  private final boolean alwaysChecksums;
  private boolean checksums;

  public ReplyReader(Options options) {
    this.mode = options.mode();
    this.shell = options.shell();
    this.alwaysChecksums = options.checksums();
    this.checksums = alwaysChecksums;
  }

  public Mode mode() {
    return mode;
  }

  public void switchToBinary() {
    mode = Mode.BINARY;
  }

  /**
   * Whether the device has shown itself to be terse: it sends text with no line end, and a binary
   * refusal as its status alone. ThingSet++ and ThingSet.Net do.
   */
  public boolean isTerse() {
    return terse;
  }

  /** Whether the device is known to use checksums. One that does not would refuse them. */
  public boolean usesChecksums() {
    return checksums;
  }

  /**
   * Takes the next piece, if all of it is there.
   *
   * @param version null if it is to be told from the answer to the probe
   * @param dataDue whether the last request was one of v0.2 that yields data
   */
  public @Nullable Piece next(Inbox inbox, @Nullable Version version, boolean dataDue) {
    if (inbox.isEmpty()) {
      return null;
    }
    int first = inbox.byteAt(0);
    if (mode == Mode.BINARY && first == Message.REPORT) {
      return inbox.size() < 2
          ? null
          : binary(inbox, orLatest(version), CborScanner.itemsOfReport(inbox.byteAt(1)));
    } else if (mode == Mode.BINARY && first >= FIRST_STATUS_BYTE) {
      Version spoken = version == null ? versionOfProbe(first) : version;
      if (spoken == null || first == CBOR_NULL) {
        return lost(inbox);
      }
      boolean alone =
          terse
              && !Status.isSuccess(first)
              && (inbox.size() == 1
                  || (inbox.byteAt(1) >= FIRST_STATUS_BYTE && inbox.byteAt(1) != CBOR_NULL));
      return binary(inbox, spoken, alone ? 0 : itemsAfter(first, spoken, dataDue));
    }
    int end = inbox.indexOf('\n', 0);
    if (end < 0) {
      return null;
    }
    terse &= mode == Mode.BINARY;
    return line(inbox.take(end + 1), version);
  }

  /**
   * Takes what is in the inbox as a whole response, if it can be one, since no more has come. A
   * value is taken so only from a terse device: from any other, digits may be missing.
   *
   * @param probing whether the probe's refusal is due, which shows a terse device
   */
  public @Nullable Piece takeUnterminated(Inbox inbox, @Nullable Version version, boolean probing) {
    if (!isWithinResponse(inbox)) {
      return null;
    } else if (mode == Mode.BINARY) {
      return statusAlone(inbox, version);
    }
    Matcher bare = BARE_REFUSAL.matcher(new String(inbox.peek(inbox.size()), ISO_8859_1));
    if (probing && !shell && !checksums && bare.matches()) {
      terse = true;
      inbox.skip(inbox.size());
      return line(bare.group(2).getBytes(ISO_8859_1), version);
    }
    return terse ? line(inbox.take(inbox.size()), version) : null;
  }

  private @Nullable Piece statusAlone(Inbox inbox, @Nullable Version version) {
    int status = inbox.byteAt(0);
    Version spoken = orLatest(version);
    boolean refusal = spoken == Version.V0_6 && inbox.size() == 1 && !Status.isSuccess(status);
    boolean noResult = terse && status == Status.CHANGED.code() && inbox.size() <= 2;
    // v0.5 answers a GET of an object that has no value with the status alone.
    boolean noContent = spoken == Version.V0_5 && inbox.size() == 1;
    if (!refusal && !noResult && !noContent) {
      return null;
    }
    terse |= refusal;
    return new Whole(
        new Response(status, NULL, ABSENT),
        new Framing(spoken, Mode.BINARY, false),
        inbox.take(inbox.size()));
  }

  /** Whether the incomplete piece in the inbox is the start of a response. */
  public boolean isWithinResponse(Inbox inbox) {
    return !inbox.isEmpty()
        && (mode == Mode.TEXT ? inbox.byteAt(0) == ':' : inbox.byteAt(0) >= FIRST_STATUS_BYTE);
  }

  private static @Nullable Version versionOfProbe(int status) {
    return switch (status) {
      case 0xA0 -> Version.V0_5;
      case 0xA2, 0xA3 -> Version.V0_2;
      case 0xA4 -> Version.V0_6;
      default -> null;
    };
  }

  private static int itemsAfter(int status, Version version, boolean dataDue) {
    return switch (version) {
      case V0_2 -> dataDue && Status.isSuccess(status) ? 1 : 0;
      case V0_5 -> status == Status.CONTENT.code() ? 1 : 0;
      case V0_6 -> 2;
    };
  }

  private static @Nullable Piece binary(Inbox inbox, Version version, int count) {
    CborScanner scanner = new CborScanner(count);
    return switch (scanner.scan(inbox)) {
      case PART -> null;
      case MALFORMED -> lost(inbox);
      case WHOLE -> {
        byte[] frame = scanner.take(inbox);
        Framing framing = new Framing(version, Mode.BINARY, false);
        yield new Whole(decode(frame, version), framing, frame);
      }
    };
  }

  private static Message decode(byte[] frame, Version version) {
    List<Data> items = Payloads.fromCbor(frame);
    int first = frame[0] & 0xFF;
    Data last = items.isEmpty() ? ABSENT : items.get(items.size() - 1);
    if (first == Message.REPORT) {
      return new Report(items.size() == 2 ? items.get(0) : ABSENT, last);
    }
    int status = version.isV02() ? first - Status.V02_BINARY_OFFSET : first;
    return new Response(status, items.size() == 2 ? items.get(0) : NULL, last);
  }

  private static Piece lost(Inbox inbox) {
    return new Lost(Hex.excerpt(inbox.take(inbox.size())));
  }

  private Piece line(byte[] frame, @Nullable Version version) {
    String text = new String(frame, ISO_8859_1).stripTrailing();
    Checksums.Checked checked = Checksums.check(shell ? Shell.plain(text) : text);
    boolean intact =
        checked.verdict() == Checksums.Verdict.RIGHT
            || (checked.verdict() == Checksums.Verdict.NONE && !checksums);
    Matcher status = STATUS.matcher(checked.line());
    if (checked.line().startsWith("#") && intact) {
      return new Whole(report(checked.line()), text(orLatest(version)), frame);
    } else if (mode == Mode.BINARY || !status.matches()) {
      return new Noise(frame);
    }
    checksums = alwaysChecksums || checked.verdict() != Checksums.Verdict.NONE;
    return intact
        ? response(status.group(1), requireNonNullElse(status.group(2), ""), version, frame)
        : new Damaged("its CRC is wrong or missing. Check the cable, the baud rate and crc=");
  }

  private Piece response(String code, String rest, @Nullable Version version, byte[] frame) {
    Version spoken = WORDS.matcher(rest).matches() ? Version.V0_5 : Version.V0_6;
    if (V02_CODE.matcher(code).matches()) {
      spoken = Version.V0_2;
    }
    if (shell && version != null && spoken != version) {
      // The echo of a long request is wrapped, and a line of it can start with a colon.
      return new Noise(frame);
    } else if (version != null && version != spoken) {
      return new Damaged("it looks like v" + spoken + ", not v" + version + ". Check version=");
    }
    int status = Integer.parseInt(code, spoken.isV02() ? 10 : 16);
    Matcher parts = NODE_AND_DATA.matcher(rest);
    if (spoken == Version.V0_6 && parts.matches()) {
      Data node = parts.group(1) == null ? NULL : Data.of(parts.group(1));
      return new Whole(new Response(status, node, json(parts.group(2))), text(spoken), frame);
    }
    Matcher worded = AFTER_MESSAGE.matcher(rest);
    return worded.matches()
        ? new Whole(
            new Response(status, NULL, withOpeningBracket(worded.group(1))), text(spoken), frame)
        : new Damaged("its status has no closing dot. Check the cable and the baud rate");
  }

  /** v0.2 firmware drops the opening bracket of an empty listing. */
  private static Data withOpeningBracket(String data) {
    return json(
        switch (data.strip()) {
          case "]" -> "[]";
          case "}" -> "{}";
          default -> data;
        });
  }

  private static Report report(String line) {
    String[] parts = line.substring(1).split(" ", 2);
    String data = parts.length < 2 ? "" : parts[1];
    if (!parts[0].isEmpty()) {
      return new Report(Data.of(parts[0]), json(data));
    }
    return new Report(ABSENT, json(data.startsWith("\"") ? "{" + data + "}" : data));
  }

  private static Data json(String text) {
    return Payloads.fromJson(text.getBytes(ISO_8859_1));
  }

  private Framing text(Version version) {
    return new Framing(version, Mode.TEXT, checksums);
  }

  private static Version orLatest(@Nullable Version version) {
    return requireNonNullElse(version, Version.V0_6);
  }
}
