package dev.ferrule.benchmarks;

import dev.ferrule.modbus.internal.frames.TcpFrame;
import dev.ferrule.mspec.DynamicMessage;
import dev.ferrule.mspec.MessageCodec;
import dev.ferrule.mspec.Mspec;
import dev.ferrule.s7.internal.frames.TPKTPacket;
import dev.ferrule.testkit.Folders;
import dev.ferrule.text.internal.Hex;
import dev.ferrule.wire.Warnings;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.plc4x.java.modbus.readwrite.DriverType;
import org.apache.plc4x.java.modbus.readwrite.ModbusADU;
import org.apache.plc4x.java.spi.generation.Message;
import org.apache.plc4x.java.spi.generation.ParseException;
import org.apache.plc4x.java.spi.generation.ReadBufferByteBased;
import org.apache.plc4x.java.spi.generation.SerializationException;
import org.apache.plc4x.java.spi.generation.WriteBufferByteBased;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.runner.RunnerException;

/** A Modbus TCP reply of 125 registers and an S7 read request of 10 items, four ways each. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH runs the set-up first.
public class Codecs {
  private final byte[] modbus = Hex.parse("0001 0000 00FD 01 03 FA" + "1234".repeat(125));
  private final byte[] s7 = s7ReadRequest(10);
  private final byte[] s7Tenfold = s7ReadRequest(100);

  private final MessageCodec modbusCodec = codec("modbus", "TcpFrame", Map.of("reply", true));
  private final MessageCodec s7Codec = codec("s7", "TPKTPacket", Map.of());
  private final TcpFrame modbusGenerated = TcpFrame.parse(modbus, true);
  private final TPKTPacket s7Generated = TPKTPacket.parse(s7);
  private final TPKTPacket s7TenfoldGenerated = TPKTPacket.parse(s7Tenfold);
  private final DynamicMessage modbusInterpreted = modbusCodec.decode(modbus);
  private final DynamicMessage s7Interpreted = s7Codec.decode(s7);
  private Message modbusOfPlc4x;
  private Message s7OfPlc4x;

  static void compare(Report report) throws RunnerException, IOException {
    CodecsInC.compare(report);
    new Codecs().checkThatBothRefuseTheSame();
    Jmh jmh = new Jmh(Codecs.class, report);
    for (String frame : List.of("modbus", "s7")) {
      for (String work : List.of("Parse", "Serialize")) {
        String label = frame + "." + work.toLowerCase(Locale.ROOT);
        double plc4x = jmh.cost(frame + work + "Plc4x").nanos();
        report.ratio(label + "/plc4x", plc4x / jmh.cost(frame + work).nanos());
        report.ratio(
            label + "/hand",
            jmh.cost(frame + work + "ByHand").nanos() / jmh.cost(frame + work).nanos());
        report.ratio(
            label + ".interpreted/plc4x", plc4x / jmh.cost(frame + work + "Interpreted").nanos());
      }
      report.ratio(
          frame + ".parse.allocation/hand",
          jmh.cost(frame + "ParseByHand").bytes() / jmh.cost(frame + "Parse").bytes());
    }
    for (String work : List.of("Parse", "Serialize")) {
      String label = "s7x10." + work.toLowerCase(Locale.ROOT);
      Jmh.Cost usual = jmh.cost("s7" + work);
      Jmh.Cost tenfold = jmh.cost("s7Tenfold" + work);
      report.ratio(
          label + "/hand", jmh.cost("s7Tenfold" + work + "ByHand").nanos() / tenfold.nanos());
      report.growth(label + ".time", usual.nanos(), tenfold.nanos());
      report.growth(label + ".allocation", usual.bytes(), tenfold.bytes());
    }
  }

  private static byte[] s7ReadRequest(int items) {
    return Hex.parse(
        "0300%04X 02F080 32 01 0000 0001 %04X 0000 04 %02X"
                .formatted(19 + 12 * items, 2 + 12 * items, items)
            + "12 0A 10 02 0004 0001 84 000020".repeat(items));
  }

  /** Not in the set-up, where these failures would shape what the JIT compiler makes. */
  private void checkThatBothRefuseTheSame() {
    Warnings.Registration quiet = Warnings.listen(warning -> {});
    try (quiet) {
      SameRefusals.check(
          modbus, bytes -> TcpFrame.parse(bytes, true), ByHand::modbusReply, ByHand::serialize);
      SameRefusals.check(s7, TPKTPacket::parse, ByHand::s7ReadRequest, ByHand::serialize);
    }
  }

  private static MessageCodec codec(String driver, String type, Map<String, Boolean> arguments) {
    return Mspec.load(Folders.repository("drivers/" + driver + "/src/main/mspec"))
        .codec(type, arguments);
  }

  @Setup
  public void checkThatAllAgree() throws ParseException, SerializationException {
    modbusOfPlc4x = modbusParsePlc4x();
    s7OfPlc4x = s7ParsePlc4x();
    Stream.of(
            modbusSerialize(),
            modbusSerializeByHand(),
            modbusSerializeInterpreted(),
            modbusSerializePlc4x())
        .forEach(bytes -> Report.check(Arrays.equals(bytes, modbus), "Modbus differs"));
    Stream.of(s7Serialize(), s7SerializeByHand(), s7SerializeInterpreted(), s7SerializePlc4x())
        .forEach(bytes -> Report.check(Arrays.equals(bytes, s7), "S7 differs"));
    Report.check(Arrays.equals(s7TenfoldSerializeByHand(), s7Tenfold), "The long S7 frame differs");
  }

  @Benchmark
  public TcpFrame modbusParse() {
    return TcpFrame.parse(modbus, true);
  }

  @Benchmark
  public TcpFrame modbusParseByHand() {
    return ByHand.modbusReply(modbus);
  }

  @Benchmark
  public DynamicMessage modbusParseInterpreted() {
    return modbusCodec.decode(modbus);
  }

  @Benchmark
  public Message modbusParsePlc4x() throws ParseException {
    return ModbusADU.staticParse(new ReadBufferByteBased(modbus), DriverType.MODBUS_TCP, true);
  }

  @Benchmark
  public byte[] modbusSerialize() {
    return modbusGenerated.serialize();
  }

  @Benchmark
  public byte[] modbusSerializeByHand() {
    return ByHand.serialize(modbusGenerated);
  }

  @Benchmark
  public byte[] modbusSerializeInterpreted() {
    return modbusInterpreted.serialize();
  }

  @Benchmark
  public byte[] modbusSerializePlc4x() throws SerializationException {
    return serialize(modbusOfPlc4x);
  }

  @Benchmark
  public TPKTPacket s7Parse() {
    return TPKTPacket.parse(s7);
  }

  @Benchmark
  public TPKTPacket s7ParseByHand() {
    return ByHand.s7ReadRequest(s7);
  }

  @Benchmark
  public DynamicMessage s7ParseInterpreted() {
    return s7Codec.decode(s7);
  }

  @Benchmark
  public Message s7ParsePlc4x() throws ParseException {
    return org.apache.plc4x.java.s7.readwrite.TPKTPacket.staticParse(new ReadBufferByteBased(s7));
  }

  @Benchmark
  public byte[] s7Serialize() {
    return s7Generated.serialize();
  }

  @Benchmark
  public byte[] s7SerializeByHand() {
    return ByHand.serialize(s7Generated);
  }

  @Benchmark
  public byte[] s7SerializeInterpreted() {
    return s7Interpreted.serialize();
  }

  @Benchmark
  public byte[] s7SerializePlc4x() throws SerializationException {
    return serialize(s7OfPlc4x);
  }

  @Benchmark
  public TPKTPacket s7TenfoldParse() {
    return TPKTPacket.parse(s7Tenfold);
  }

  @Benchmark
  public TPKTPacket s7TenfoldParseByHand() {
    return ByHand.s7ReadRequest(s7Tenfold);
  }

  @Benchmark
  public byte[] s7TenfoldSerialize() {
    return s7TenfoldGenerated.serialize();
  }

  @Benchmark
  public byte[] s7TenfoldSerializeByHand() {
    return ByHand.serialize(s7TenfoldGenerated);
  }

  private static byte[] serialize(Message message) throws SerializationException {
    WriteBufferByteBased buffer = new WriteBufferByteBased(message.getLengthInBytes());
    message.serialize(buffer);
    return buffer.getBytes();
  }
}
