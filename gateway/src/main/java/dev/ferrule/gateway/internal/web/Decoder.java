package dev.ferrule.gateway.internal.web;

import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.mspec.DynamicMessage;
import dev.ferrule.mspec.internal.check.Checker;
import dev.ferrule.mspec.internal.interpret.Interpreter;
import dev.ferrule.mspec.internal.interpret.PartialMessage;
import dev.ferrule.mspec.internal.syntax.SpecFiles;
import dev.ferrule.text.internal.Texts;
import dev.ferrule.wire.BitReader;
import dev.ferrule.wire.DecodeException;
import io.javalin.http.Context;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Decodes pasted hex with a built-in spec into a tree of fields, each with its place in the bytes.
 */
final class Decoder {
  private static final int MAX_BYTES = 4096;
  private static final int MAX_CHARACTERS = 10 * MAX_BYTES;
  private static final byte S7 = 0x32;
  private static final byte S7_PLUS = 0x72;

  private record Choice(
      String label, String spec, String type, Map<String, Boolean> arguments, String example) {}

  private static final List<Choice> CHOICES =
      List.of(
          new Choice(
              "Modbus TCP request",
              "modbus",
              "TcpFrame",
              Map.of("reply", false),
              "00 01 00 00 00 06 07 04 00 C8 00 02"),
          new Choice(
              "Modbus TCP reply",
              "modbus",
              "TcpFrame",
              Map.of("reply", true),
              "00 01 00 00 00 07 07 04 04 43 6A 80 00"),
          new Choice(
              "Modbus RTU request",
              "modbus",
              "RtuFrame",
              Map.of("reply", false),
              "07 04 00 C8 00 02 F0 53"),
          new Choice(
              "Modbus RTU reply",
              "modbus",
              "RtuFrame",
              Map.of("reply", true),
              "07 04 04 43 6A 80 00 C9 DC"),
          new Choice(
              "Siemens S7",
              "s7",
              "TPKTPacket",
              Map.of(),
              "03 00 00 1F 02 F0 80 32 01 00 00 00 0C 00 0E 00 00 04 01 12 0A 10 04 00 01 00 04 84 00 00 10"),
          new Choice(
              "DF1 message, without framing",
              "df1",
              "Df1Message",
              Map.of(),
              "01 00 0F 00 E4 3A AB 02 07 89 1E 00 08 00 08 00"));

  private final Map<String, Interpreter> interpreters = new ConcurrentHashMap<>();

  void list(Context request) {
    Bodies.send(
        request,
        CHOICES.stream()
            .map(choice -> Map.of("decoder", choice.label, "example", choice.example))
            .toList());
  }

  void decode(Context request) {
    Map<String, Value> posted = Bodies.posted(request, List.of("decoder", "hex"), List.of());
    Bodies.send(
        request, decode(String.valueOf(posted.get("decoder")), String.valueOf(posted.get("hex"))));
  }

  Map<String, Object> decode(String label, String hex) {
    Choice choice = choice(label);
    byte[] pasted = hex.length() > MAX_CHARACTERS ? null : PastedHex.parse(hex);
    if (pasted == null || pasted.length > MAX_BYTES) {
      throw new UsageException("Paste one frame, of " + MAX_BYTES + " bytes at most.");
    }
    byte[] bytes = CapturedPacket.payload(pasted).orElse(pasted);
    Map<String, Object> answer = read(choice, bytes);
    answer.put("bytes", bytes);
    if (bytes.length < pasted.length) {
      answer.put("skipped", pasted.length - bytes.length);
    }
    if (!isWhole(answer)) {
      addHint(choice, bytes, answer);
    }
    return answer;
  }

  private static Choice choice(String label) {
    return CHOICES.stream()
        .filter(known -> known.label.equals(label))
        .findFirst()
        .orElseThrow(
            () ->
                new UsageException(
                    "No decoder is named " + Texts.quote(label) + "; /api/decoders lists them."));
  }

  /** Gives {@code tree}; or the error, and as {@code partial} the fields that came before it. */
  private Map<String, Object> read(Choice choice, byte[] bytes) {
    Interpreter interpreter = interpreters.computeIfAbsent(choice.spec, Decoder::load);
    Map<String, Object> answer = new LinkedHashMap<>();
    try {
      DynamicMessage message = interpreter.codec(choice.type, choice.arguments).decode(bytes);
      answer.put("tree", FieldTree.of("frame", message));
      if (message.bitLength() < 8 * bytes.length) {
        answer.put("leftOver", bytes.length - message.bitLength() / 8);
      }
      if (choice.spec.equals("s7")) {
        explainUnreadS7(interpreter, message, bytes, answer);
      }
    } catch (DecodeException e) {
      answer.putAll(Map.of("error", e.reason(), "path", e.path(), "bit", e.bit()));
      answer.put(
          "partial",
          FieldTree.of(
              "frame",
              PartialMessage.read(
                  interpreter, choice.type, choice.arguments, new BitReader(bytes))));
    }
    return answer;
  }

  /**
   * The S7 spec decodes other protocols on ISO-on-TCP, and broken messages, as raw bytes. This
   * explains such a result.
   */
  private static void explainUnreadS7(
      Interpreter interpreter, DynamicMessage packet, byte[] bytes, Map<String, Object> answer) {
    if (packet.get("payload") instanceof DynamicMessage unit
        && unit.get("message") == null
        && unit.get("header") instanceof DynamicMessage header
        && Boolean.TRUE.equals(header.get("last"))
        && unit.get("rest") instanceof byte[] rest
        && rest.length > 0) {
      int start = packet.bitLength() - 8 * rest.length;
      try {
        interpreter.codec("S7Message", Map.of()).decode(rest);
      } catch (DecodeException e) {
        answer.putAll(
            Map.of(
                "error",
                e.reason(),
                "path",
                "payload.message." + e.path(),
                "bit",
                start + e.bit()));
        BitReader in = new BitReader(Arrays.copyOf(bytes, packet.bitLength() / 8));
        in.seek(start);
        PartialMessage begun = PartialMessage.read(interpreter, "S7Message", Map.of(), in);
        PartialMessage payload = FieldTree.endingWith(unit, "message", begun);
        answer.put(
            "partial", FieldTree.of("frame", FieldTree.endingWith(packet, "payload", payload)));
        if (bytes[start / 8] == S7_PLUS) {
          answer.put(
              "hint", "This is S7comm-plus, the protocol of TIA Portal, and not S7 PUT/GET.");
        } else if (bytes[start / 8] != S7) {
          answer.put("hint", "The frame carries no S7 message: that starts with the byte 32.");
        }
      }
    }
  }

  private void addHint(Choice choice, byte[] bytes, Map<String, Object> answer) {
    for (Choice other : CHOICES) {
      // Nearly any bytes make a DF1 message.
      if (!other.spec.equals("df1") && isWhole(read(other, bytes))) {
        answer.put("hint", "These bytes are valid as " + Texts.quote(other.label) + ".");
        answer.put("suggestion", other.label);
        return;
      }
    }
    if ("crc".equals(answer.get("path")) && bytes.length >= 2) {
      byte[] swapped = bytes.clone();
      swapped[bytes.length - 2] = bytes[bytes.length - 1];
      swapped[bytes.length - 1] = bytes[bytes.length - 2];
      answer.put(
          "hint",
          isWhole(read(choice, swapped))
              ? "The CRC's two bytes are swapped. For a device that sends it so, add crc=swapped to its URI."
              : "A byte was damaged or mistyped, so any field may be wrong. On a real line, check the baud rate, parity and termination.");
    }
  }

  private static boolean isWhole(Map<String, Object> answer) {
    return !answer.containsKey("error") && !answer.containsKey("leftOver");
  }

  private static Interpreter load(String spec) {
    return new Interpreter(Checker.check(SpecFiles.read(List.of("builtin:" + spec))), null);
  }
}
