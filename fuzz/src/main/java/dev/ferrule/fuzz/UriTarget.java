package dev.ferrule.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ferrule.core.internal.device.Drivers;
import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.core.internal.virtual.VirtualNetwork;
import java.util.List;

/** URIs: parsed, then served and opened on a virtual network. */
final class UriTarget implements Target {
  /** With one of these a URI is only parsed, or the fuzzer would choose files to read and write. */
  private static final List<String> REACHING_OUT =
      List.of(
          "schema",
          "models",
          "tags",
          "device",
          "state",
          "ca",
          "cert",
          "key",
          "pki",
          "user-cert",
          "user-key",
          "password-file",
          "password-env");

  private static final String SEEDS =
      """
      modbus://device?unit=0x11&timeout=1.5s&retries=2&pause=10ms&pipeline=4&lenient
      modbus://[::1]:5020?max-registers=10&max-gap=2&write-function=16&strict=false
      modbus+rtu:///dev/virtual?baud=9600&parity=even&guard=5ms&echo=false
      modbus+ascii://device:4001?unit=3
      modbus+udp://device?transaction-id=ignore&write-reply=lenient&register-bits=32&broadcast
      modbus+rtu://COM3?crc=swapped&rs485=on
      s7://device?cpu=200-smart&charset=gbk
      df1://device:4001?cpu=plc5&duplex=half
      thingset://device:9001?shell=true&reports=always
      s7://device?rack=0&slot=1&pdu=240&jobs=2&connection=pg
      s7://device:102?local-tsap=0x0100&remote-tsap=03.02
      df1://COM3?baud=19200&checksum=bcc&node=1&source=0&tns=5&ack-timeout=1s&max-bytes=80
      thingset://device:9001?mode=binary&version=0.6&password=mypass&max-response=300
      opc.tcp://device:4840/a/b?security=none&user=a&password=b&subscribe=false&source-time=false
      msr://device?user=a%2Bb&password=c%26d
      """;

  @Override
  public List<byte[]> seeds() {
    return Inputs.lines(SEEDS);
  }

  @Override
  public boolean accepts(byte[] input) {
    String text = new String(input, UTF_8);
    return Checks.unlessRefused(() -> DeviceUri.parse(text))
        .filter(uri -> REACHING_OUT.stream().allMatch(option -> uri.text(option).isEmpty()))
        .filter(
            uri ->
                uri.scheme().equals("opc.tcp")
                    ? opens(text)
                    : Bench.with(
                        text,
                        device ->
                            Checks.succeeds(() -> Bench.read(device, device.select(points(uri))))))
        .isPresent();
  }

  /** For OPC UA, whose simulator would listen on a real socket. */
  private static boolean opens(String uri) {
    return Checks.succeeds(() -> Drivers.open(Setup.of(uri, new VirtualNetwork())).close());
  }

  private static String points(DeviceUri uri) {
    return switch (uri.scheme()) {
      case "modbus", "modbus+udp", "modbus+rtu", "modbus+ascii" -> "hr:0#20";
      case "s7" -> "MW0:INT[200]";
      case "df1" -> "N7:0[100]";
      default -> "**";
    };
  }
}
