package dev.ferrule.df1;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ferrule.core.Device;
import dev.ferrule.core.Outcome;
import dev.ferrule.core.Point;
import dev.ferrule.core.Quality;
import dev.ferrule.core.Reading;
import dev.ferrule.core.UsageException;
import dev.ferrule.core.Value;
import dev.ferrule.core.WriteException;
import dev.ferrule.core.internal.spi.Setup;
import dev.ferrule.testkit.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Addresses and tags, by the commands that they become. */
class PointsTest {
  private final Wire wire = new Wire();

  private Device connect(String options) {
    wire.simulate("device=" + Folders.repository("examples/df1-device.yaml"));
    return wire.open("tns=0x2020&" + options);
  }

  @ParameterizedTest
  @CsvSource({
    "N7:0, A2 02 07 89 00 00", "n7:0[10], A2 14 07 89 00 00", "N7:300, A2 02 07 89 FF 2C 01 00",
        "N7:255, A2 02 07 89 FF FF 00 00",
    "F8:1, A2 04 08 8A 01 00", "B3:0/5, A2 02 03 85 00 00", "B3/21, A2 02 03 85 01 00",
        "T4:0.ACC, A2 02 04 86 00 02",
    "T4:1/DN, A2 02 04 86 01 00", "C5:2, A2 06 05 87 02 00", "R6:0.POS, A2 02 06 88 00 02",
        "ST9:0, A2 54 09 8D 00 00",
    "L10:0, A2 04 0A 91 00 00", "S:1, A2 02 02 84 01 00", "I:1.2, A2 02 01 8C 01 02",
        "O0:1/17, A2 02 00 8B 01 01"
  })
  void aReadNamesItsPlace(String address, String command) {
    assertThat(connect("").read(address).isGood()).isTrue();
    assertThat(wire.commands()).containsExactly(command);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "B3:0/5 | true | AB 02 03 85 00 00 20 00 20 00",
            "B3:0/5 | false | AB 02 03 85 00 00 20 00 00 00",
        "T4:0.DN | true | AB 02 04 86 00 00 00 20 00 20",
            "F8:1 | 1.5 | AA 04 08 8A 01 00 00 00 C0 3F",
        "B3:0/1[3] | 1,0,1 | AB 02 03 85 00 00 0E 00 0A 00",
            "ST9:0 | ABC | AA 54 09 8D 00 00 03 00 42 41 00 43 00"
      })
  void aWriteTouchesOnlyItsOwn(String address, String value, String command) {
    connect("").write(address, value);
    assertThat(wire.commands()).singleElement().asString().startsWith(command);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "N7:0/16",
        "N:0",
        "F8:0/1",
        "T4:0.FOO",
        "N7:0.1",
        "N7:70000",
        "N7:0[0]",
        "N7:65535[2]",
        "I5:0",
        "N7/3",
        "N7:",
        "I:0.255[2]",
        "U:0[42]"
      })
  void aBrokenAddressIsRefusedBeforeAnythingIsSent(String address) {
    assertThatThrownBy(() -> connect("").read(address)).isInstanceOf(UsageException.class);
  }

  @Test
  void neighboursAreMergedOnWholeElementsUnderTheLimit() {
    Device device = connect("");
    device.read(
        device.select(
            "N7:0", "T4:1.ACC", "N7:40/3", "N7:60", "T4:0.DN", "I:0.0", "I:1.0", "N7:60[2]"));
    assertThat(wire.commands())
        .containsExactly(
            "A2 02 07 89 00 00",
            "A2 2C 07 89 28 00",
            "A2 0C 04 86 00 00",
            "A2 02 01 8C 00 00",
            "A2 02 01 8C 01 00");
  }

  @ParameterizedTest
  @CsvSource({"82, 5", "236, 2"})
  void aLongListIsSplitAndRejoined(int maxBytes, int requests) {
    Device device = connect("max-bytes=" + maxBytes);
    Value floats = Value.from(IntStream.range(0, 100).mapToObj(i -> i + 0.5f).toList());
    device.write("F8:200[100]", floats);
    assertThat(device.read("F8:200[100]").value()).isEqualTo(floats);
    assertThat(wire.commands()).hasSize(2 * requests);
  }

  @Test
  void aPointPastTheEndFailsAloneAndIsThenAskedAlone() {
    Device device = connect("");
    List<Point> points = device.select("L10:0", "L10:15", "L10:16", "N99:0");
    assertThat(device.read(points))
        .extracting(Reading::quality)
        .containsExactly(Quality.GOOD, Quality.GOOD, Quality.REJECTED, Quality.REJECTED);
    int first = wire.commands().size();
    assertThat(device.read(points).get(0).value().asLong()).isEqualTo(1_234_567);
    assertThat(wire.commands().size() - first).isLessThan(first);
  }

  @Test
  void aWriteThatFailsHalfWaySaysSo() {
    assertThatThrownBy(() -> connect("").write("N7:450[80]", new int[80]))
        .hasMessageContaining("1 of its 2 parts")
        .isInstanceOfSatisfying(
            WriteException.class, e -> assertThat(e.outcome()).isEqualTo(Outcome.UNKNOWN));
  }

  @Test
  void aStringWithAnImpossibleLengthIsInvalid() {
    Device device = connect("");
    Df1Client.open(Setup.of(Wire.URI, wire.network)).writeTyped("ST9:1", new byte[] {83, 0});
    assertThat(device.read("ST9:1").quality()).isEqualTo(Quality.INVALID);
    assertThatThrownBy(() -> device.write("ST9:1", "x".repeat(83)))
        .hasMessageContaining("82 characters");
    assertThatThrownBy(() -> device.write("ST9:1", "5 €")).hasMessageContaining("ISO 8859-1");
  }

  @Test
  void tagsGiveNamesUnitsAndScales() {
    Device device = connect("tags=" + Folders.repository("examples/df1-tags.csv"));
    device.write("pump/Delay", 2.504);
    assertThat(device.read(device.points()))
        .map(Reading::toString)
        .containsExactly(
            "tank/Level = 73.5 %",
            "tank/Temperature = 21.5 °C",
            "pump/Running = true",
            "pump/Delay = 2.5 s",
            "batch/Name = Batch 17");
    assertThat(device.read("T4:0.PRE").value().asLong()).isEqualTo(250);
  }

  @Test
  void mistakesInFilesAreReportedTogetherByLine(@TempDir Path folder) throws IOException {
    Path tags =
        Files.writeString(
            folder.resolve("t.csv"), "name,address,type\na,N7:0,REAL\nb,X1:0,\nc,N7:1,WORD\n");
    assertThatThrownBy(() -> wire.open("tags=" + tags))
        .hasMessageContainingAll("t.csv:2:", "t.csv:3:")
        .hasMessageNotContaining("t.csv:4:");
    Path device =
        Files.writeString(
            folder.resolve("d.yaml"), "files: {F7: 2}\nvalues:\n  N7:0: 40000\n  N9:0: 1\n");
    assertThatThrownBy(() -> wire.simulate("device=" + device))
        .hasMessageContainingAll("d.yaml:1:9", "d.yaml:3:9", "d.yaml:4:9");
  }
}
