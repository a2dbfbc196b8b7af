package dev.ferrule.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChecksumTest {
  /** The catalogue's check values, for the text 123456789. */
  @ParameterizedTest
  @CsvSource({
    "CRC-8/SMBUS, F4",
    "CRC-8/MAXIM-DOW, A1",
    "CRC-16/ARC, BB3D",
    "crc-16/modbus, 4B37",
    "CRC-16/DNP, EA82",
    "CRC-16/IBM-3740, 29B1",
    "CRC-16/IBM-SDLC, 906E",
    "CRC-16/KERMIT, 2189",
    "CRC-16/XMODEM, 31C3",
    "CRC-32, CBF43926",
    "CRC-32C, E3069283",
    "LRC, 23",
    "SUM, 1DD",
    "XOR, 31"
  })
  void matchesTheCheckValue(String name, String check) {
    byte[] padded = "ab123456789c".getBytes(StandardCharsets.US_ASCII);
    assertThat(Checksum.named(name).orElseThrow().compute(padded, 2, 9))
        .isEqualTo(Long.parseLong(check, 16));
  }
}
