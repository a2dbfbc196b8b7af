package dev.ferrule.codegen.internal.backend;

import dev.ferrule.mspec.DynamicMessage;
import dev.ferrule.mspec.internal.check.Checker;
import dev.ferrule.mspec.internal.interpret.Interpreter;
import dev.ferrule.mspec.internal.interpret.RandomFrames;
import dev.ferrule.mspec.internal.model.Spec;
import dev.ferrule.mspec.internal.model.Step;
import dev.ferrule.mspec.internal.model.Variable;
import dev.ferrule.mspec.internal.syntax.SpecFiles;
import dev.ferrule.testkit.Folders;
import dev.ferrule.wire.EnumValue;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** A type of a real spec, on whose random frames all back ends must agree. */
public record Subject(String path, String type, Map<String, String> arguments) {
  public static final int FRAMES = 1000;

  /** The built-in specs, the examples, and one that is hard on alignment. */
  public static Stream<Subject> own() {
    return Stream.of(
        of("drivers/modbus/src/main/mspec", "TcpFrame", "reply", "false"),
        of("drivers/modbus/src/main/mspec", "RtuFrame", "reply", "true"),
        of("drivers/s7/src/main/mspec", "TPKTPacket"),
        of("drivers/df1/src/main/mspec", "Df1Message"),
        of("examples/df1/df1-link.mspec", "Symbol", "check", "CRC"),
        of("examples/dnp3", "Frame"),
        of("examples/mbus/mbus.mspec", "Frame"),
        of("examples/mqtt", "Packet"),
        of("examples/sensor/src/main/mspec", "Frame"),
        of("codegen/src/test/resources/odd-bits.mspec", "Frame"));
  }

  /** With PLC4X's specs that call no functions, which the build unpacks for interop tests. */
  public static Stream<Subject> all() {
    String corpus = "codegen/target/corpus/";
    return Stream.concat(
        own(),
        Stream.of(
            of(corpus + "protocols/abeth", "CIPEncapsulationPacket"),
            of(corpus + "protocols/ads/ads.mspec", "AmsTCPPacket"),
            of(corpus + "protocols/ads/ads-discovery.mspec", "AdsDiscovery"),
            of(corpus + "protocols/knxnetip", "KnxNetIpMessage"),
            of(corpus + "protocols/plc4x/v0", "Plc4xMessage"),
            of(corpus + "protocols/simulated", "Dummy"),
            of(corpus + "0.6.0/protocols/s7", "TPKTPacket"),
            of(corpus + "0.8.0/protocols/modbus", "ModbusTcpADU", "response", "true")));
  }

  private static Subject of(String path, String type, String... argument) {
    return new Subject(
        path, type, argument.length == 0 ? Map.of() : Map.of(argument[0], argument[1]));
  }

  public Interpreter load() {
    return new Interpreter(
        Checker.check(SpecFiles.read(List.of(Folders.repository(path).toString()))), null);
  }

  public RandomFrames random(Interpreter interpreter, long seed) {
    return new RandomFrames(
        interpreter, interpreter.codec(type, arguments), ByteOrder.BIG_ENDIAN, seed);
  }

  public List<byte[]> frames(Interpreter interpreter) {
    return Stream.generate(random(interpreter, 1)::next).limit(FRAMES).toList();
  }

  /** Each frame, and after it a truncation and two mutations. */
  public static List<byte[]> withDamage(List<byte[]> frames) {
    Random random = new Random(1);
    List<byte[]> all = new ArrayList<>();
    for (byte[] frame : frames) {
      all.add(frame);
      for (int i = 0; i < 3 && frame.length > 0; i++) {
        int at = random.nextInt(frame.length);
        byte[] damaged = Arrays.copyOf(frame, i == 0 ? at : frame.length);
        if (i > 0) {
          damaged[at] = (byte) (i == 1 ? frame[at] ^ (1 << random.nextInt(8)) : random.nextInt());
        }
        all.add(damaged);
      }
    }
    return all;
  }

  /**
   * Gives every value that was read from the wire to {@code leaf}, messages before their fields.
   */
  public static void walk(Spec spec, DynamicMessage message, BiConsumer<Variable, Object> leaf) {
    for (Step step : spec.types().get(message.typeName()).steps()) {
      Variable variable = step instanceof Step.Field field ? field.variable() : null;
      Object value =
          variable == null
              ? null
              : message.fields().stream()
                  .filter(field -> field.name().equals(variable.key()))
                  .findFirst()
                  .orElseThrow()
                  .value();
      for (Object element :
          value instanceof List<?> list ? list : Stream.ofNullable(value).toList()) {
        leaf.accept(variable, element instanceof EnumValue entry ? entry.rawValue() : element);
        if (element instanceof DynamicMessage inner) {
          walk(spec, inner, leaf);
        }
      }
    }
  }

  @Override
  public String toString() {
    return path + " " + type;
  }
}
