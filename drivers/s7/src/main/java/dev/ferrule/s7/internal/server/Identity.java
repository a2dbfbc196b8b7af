package dev.ferrule.s7.internal.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ferrule.s7.internal.Numbers;
import dev.ferrule.s7.internal.Szl;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a simulated CPU says of itself.
 *
 * @param firmware three numbers
 */
public record Identity(String orderCode, List<Integer> firmware, boolean running) {
  /** Some clients choose their requests by the order code, so this is a real S7-1500's. */
  public static final Identity DEFAULT =
      new Identity("6ES7 511-1AK02-0AB0", List.of(2, 9, 0), true);

  private static final List<String> COMPONENTS =
      List.of(
          "Ferrule",
          "PLC_1",
          "",
          "Simulated by Ferrule",
          "S SIMULATED",
          "",
          "Ferrule simulator",
          "",
          "",
          "");
  private static final int STATE_RECORD = 20;
  private static final int COMMUNICATION_RECORD = 40;

  /** The records of a status list; none if there is no such list. */
  List<byte[]> records(int id, int index, int pduSize) {
    return switch (id) {
      case Szl.MODULE -> module();
      case Szl.COMPONENTS -> components();
      case 0x0100 | Szl.MODULE -> only(index, module());
      case 0x0100 | Szl.COMPONENTS -> only(index, components());
      case Szl.STATE ->
          List.of(
              ByteBuffer.allocate(STATE_RECORD)
                  .putInt(0x5144FF00 | (running ? Szl.RUN : Szl.STOP))
                  .array());
      case Szl.COMMUNICATION -> only(index, List.of(communication(pduSize)));
      default -> List.of();
    };
  }

  private List<byte[]> module() {
    return List.of(
        module(Szl.MODULE_INDEX, orderCode, 0, List.of(1, 0, 1)),
        module(Szl.HARDWARE_INDEX, orderCode, 0, List.of(1, 0, 1)),
        module(Szl.FIRMWARE_INDEX, "", 'V', firmware));
  }

  private static byte[] module(int index, String code, int letter, List<Integer> version) {
    ByteBuffer record = ByteBuffer.allocate(Szl.MODULE_RECORD);
    record.putShort((short) index);
    record.put((code + " ".repeat(Szl.ORDER_CODE_LENGTH - code.length())).getBytes(ISO_8859_1));
    record.position(Szl.VERSION_AT).put((byte) letter);
    version.forEach(number -> record.put(number.byteValue()));
    return record.array();
  }

  /**
   * Record 6 is left out, as on a real CPU, since some clients find the later records by their
   * position.
   */
  private static List<byte[]> components() {
    return IntStream.rangeClosed(1, COMPONENTS.size())
        .filter(index -> index != 6)
        .mapToObj(Identity::component)
        .toList();
  }

  private static byte[] component(int index) {
    ByteBuffer record = ByteBuffer.allocate(Szl.COMPONENT_RECORD);
    record.putShort((short) index).put(COMPONENTS.get(index - 1).getBytes(ISO_8859_1));
    return record.array();
  }

  private static byte[] communication(int pduSize) {
    ByteBuffer record = ByteBuffer.allocate(COMMUNICATION_RECORD);
    record.putShort((short) 1).putShort((short) pduSize).putShort((short) Server.MAX_CLIENTS);
    return record.array();
  }

  private static List<byte[]> only(int index, List<byte[]> records) {
    return records.stream().filter(record -> Numbers.get(record, 0, 2) == index).toList();
  }
}
