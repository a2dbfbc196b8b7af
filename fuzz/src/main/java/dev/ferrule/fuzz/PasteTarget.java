package dev.ferrule.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;

/** What is pasted into the web page's decoder: hex dumps, source code and captured packets. */
final class PasteTarget implements Target {
  private static final List<String> DECODERS =
      List.of(
          "Modbus TCP request", "Modbus RTU reply", "Siemens S7", "DF1 message, without framing");

  private static final List<String> SEEDS =
      List.of(
          "07 04 04 43 6A 80 00 C9 DC",
          "char a[] = { /* c */ 0x00, 0x01, 0x00, 0x00, 0x00, 0x06, 0x07, 0x04 };",
          "\"\\x01\\x00\\x0f\\x00\\xe4\\x3a\\xab\\x02\"",
          """
          00000000: 0300 001f 02f0 8032 0100 0000 0c00 0e00  .......2........
          00000010: 0004 0112 0a10 0400 0100 0484 0000 10    ...............
          """,
          """
          0000   02 00 00 00 00 01 02 00 00 00 00 02 08 00 45 00
          0010   00 34 00 01 40 00 40 06 00 00 c0 00 02 01 c0 00
          0020   02 07 c3 50 01 f6 00 00 00 01 00 00 00 01 50 18
          0030   ff ff 00 00 00 00 00 01 00 00 00 06 07 04 00 c8
          0040   00 02
          """);

  private final Object decoder = Internals.create("dev.ferrule.gateway.internal.web.Decoder");

  @Override
  public List<byte[]> seeds() {
    return SEEDS.stream().map(seed -> seed.getBytes(UTF_8)).toList();
  }

  @Override
  public boolean accepts(byte[] input) {
    String text = new String(input, UTF_8);
    return DECODERS.stream()
        .allMatch(label -> Checks.succeeds(() -> Internals.call(decoder, "decode", label, text)));
  }
}
