package dev.ferrule.codegen.internal.mspec;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.codegen.internal.backend.Subject;
import dev.ferrule.mspec.internal.check.Checker;
import dev.ferrule.mspec.internal.model.Spec;
import dev.ferrule.mspec.internal.syntax.SpecFiles;
import dev.ferrule.testkit.Folders;
import dev.ferrule.testkit.Interop;
import dev.ferrule.wire.Message;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** PLC4X's specs that come without vectors, from several releases, which the build unpacks. */
@Interop
class PublishedSpecsTest {
  private static final Path CORPUS = Path.of("target/corpus");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "protocols/can",
        "protocols/df1",
        "protocols/knxnetip",
        "protocols/modbus",
        "protocols/s7",
        "protocols/simulated",
        "0.13.1/protocols/s7",
        "0.10.0/protocols/s7",
        "0.9.1/protocols/s7",
        "0.8.0/protocols/s7",
        "0.8.0/protocols/modbus",
        "0.6.0/protocols/s7",
        "0.6.0/protocols/df1"
      })
  void checksAndGeneratesJavaThatCompiles(String folder) throws ClassNotFoundException {
    Spec spec = Checker.check(SpecFiles.read(List.of(CORPUS.resolve(folder).toString())));
    ClassLoader classes = Javac.compile(MspecGenerator.generate(spec, "published", null));
    assertThat(classes.loadClass("published." + spec.types().keySet().iterator().next()))
        .isAssignableTo(Message.class);
  }

  @Test
  void theBackEndsAreComparedOnEveryProtocolThatCallsNoFunctions() throws IOException {
    Map<Path, Boolean> callsFunctions = new TreeMap<>();
    try (Stream<Path> files = Files.walk(CORPUS)) {
      for (Path file : files.filter(path -> path.toString().endsWith(".mspec")).toList()) {
        callsFunctions.merge(
            file.getParent(), Files.readString(file).contains("STATIC_CALL"), Boolean::logicalOr);
      }
    }
    callsFunctions.values().removeIf(calls -> calls);
    assertThat(callsFunctions.keySet())
        .isNotEmpty()
        .allMatch(
            folder ->
                Subject.all()
                    .anyMatch(
                        subject ->
                            Path.of(subject.path())
                                .startsWith(Path.of("codegen").resolve(folder))));
  }

  @Test
  void theTwoProtocolsOfTheAdsFolderLoadTogether() {
    assertThat(
            Checker.check(SpecFiles.read(List.of(CORPUS.resolve("protocols/ads").toString())))
                .types())
        .containsKeys("AmsTCPPacket", "AdsDiscovery");
  }

  /** The spec has no upload, start, stop, block or clock services, nor items of the syntax B0. */
  @Test
  void itsS7SpecDecodesRealFramesAsFarAsItDescribesThem() throws IOException {
    BackEnds both =
        new BackEnds(
            SpecFiles.read(List.of(CORPUS.resolve("0.13.1/protocols/s7/s7.mspec").toString())),
            null);
    int decoded = 0;
    int givenBack = 0;
    for (String line : Files.readAllLines(Folders.shared("data/s7/frames.jsonl"))) {
      String hex = ofTshark(line, "hex").get(0);
      BackEnds.Outcome outcome = both.decode("TPKTPacket", hex);
      if (outcome.failed()) {
        assertThat(outcome.text())
            .containsPattern("expected a case of S7(Address|Parameter|PayloadUserDataItem),");
        continue;
      }
      decoded++;
      givenBack += outcome.bytes().equals(hex) ? 1 : 0;
      assertThat(ours(outcome, "tpduReference")).isEqualTo(ofTshark(line, "s7comm.header.pduref"));
      assertThat(ours(outcome, "pduLength")).isEqualTo(ofTshark(line, "s7comm.param.pdu_length"));
      if (outcome.text().contains("VarRequest[")) {
        assertThat(ours(outcome, "dbNumber")).isEqualTo(ofTshark(line, "s7comm.param.item.db"));
        assertThat(ours(outcome, "numberOfElements"))
            .isEqualTo(ofTshark(line, "s7comm.param.item.length"));
        assertThat(ours(outcome, "byteAddress"))
            .isEqualTo(
                ofTshark(line, "s7comm.param.item.address").stream()
                    .map(bit -> "" + Integer.parseInt(bit) / 8)
                    .toList());
      }
    }
    assertThat(decoded).isEqualTo(119);
    // The other four have more in them than the spec says.
    assertThat(givenBack).isEqualTo(115);
  }

  private static List<String> ours(BackEnds.Outcome outcome, String field) {
    return Pattern.compile("\\b" + field + "=(\\d+)")
        .matcher(outcome.text())
        .results()
        .map(found -> found.group(1))
        .toList();
  }

  private static List<String> ofTshark(String line, String key) {
    Matcher value =
        Pattern.compile("\"" + Pattern.quote(key) + "\":(\\[[^]]*]|[^,}]*)").matcher(line);
    return value.find()
        ? List.of(value.group(1).replaceAll("[\"\\[\\]]", "").split(",", -1))
        : List.of();
  }
}
