package dev.ferrule.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ferrule.core.Device;
import dev.ferrule.core.Point;
import dev.ferrule.core.Reading;
import dev.ferrule.core.Value;
import java.util.List;

/**
 * {@code SCHEME ADDRESS VALUE}, on a simulator. What the address reads as after the write must be
 * the same after it is written in turn.
 */
final class AddressTarget implements Target {
  private static final List<String> SCHEMES = List.of("modbus", "s7", "df1");
  private static final String SEEDS =
      """
      modbus hr:10 65535
      modbus 400011#2 1,2
      modbus coil:3..coil:4 [true,false]
      modbus int16(4x10)/10 -3.5
      modbus utf8(hr:0#4) Batch
      s7 DB1.DBD4:REAL 1.5e3
      s7 %Q0.3 true
      s7 MW10:INT[3] 1,-2,3
      s7 DB1.DBB20:STRING(16) Batch 17
      s7 DB1.DBB20:WSTRING(4) é
      s7 DB1.DBB40:DTL 2026-01-31T06:00:00
      s7 DB1.DBB40:DT 2026-01-31T06:00:00
      s7 MW2:DATE 2026-01-31
      s7 MD4:TIME 1500ms
      s7 MW2:S5TIME 2s
      s7 DB1,X3.1.2 true,false
      s7 DB1,REAL8 2
      s7 T5 2500ms
      s7 C1 12
      df1 N7:0 -5
      df1 F8:1[2] 1.5,2
      df1 B3:0/5 true
      df1 B3/17[3] true,false,true
      df1 T4:0.ACC 7
      df1 C5:0/DN false
      df1 O:0.0/1 true
      """;

  @Override
  public List<byte[]> seeds() {
    return Inputs.lines(SEEDS);
  }

  @Override
  public boolean accepts(byte[] input) {
    String[] words = new String(input, UTF_8).split(" ", 3);
    return words.length == 3
        && SCHEMES.contains(words[0])
        && Bench.with(words[0] + "://device:1", device -> writeTwice(device, words[1], words[2]));
  }

  private static boolean writeTwice(Device device, String address, String text) {
    List<Point> point = List.of(device.point(address));
    boolean written =
        Checks.succeeds(() -> device.write(address, Value.parse(point.get(0).type(), text)));
    Reading first = Bench.read(device, point).get(0);
    if (first.isGood()) {
      device.write(address, first.value());
      Reading second = Bench.read(device, point).get(0);
      Checks.requireEqual(
          address + " written back", first.value(), second.isGood() ? second.value() : second);
    }
    return written;
  }
}
