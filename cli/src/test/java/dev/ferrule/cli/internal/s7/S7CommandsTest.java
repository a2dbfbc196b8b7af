package dev.ferrule.cli.internal.s7;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ferrule.cli.internal.Run;
import dev.ferrule.cli.internal.Running;
import dev.ferrule.core.internal.value.Json;
import dev.ferrule.testkit.Folders;
import dev.ferrule.testkit.Interop;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class S7CommandsTest {
  @TempDir Path folder;

  @Test
  void theExamplesWorkTogether() {
    String options =
        "&device="
            + Folders.repository("examples/s7-device.yaml")
            + "&tags="
            + Folders.repository("examples/s7-tags.csv");
    try (Running simulator =
        Running.ferrule("simulate", "s7://127.0.0.1:0?timeout=1m&rack=0&slot=2" + options)) {
      String uri = simulator.uri();
      assertThat(Run.ferrule("write", uri, "Batch/Name=Batch 18", "--verify").status()).isZero();
      assertThat(Run.ferrule("read", uri, "--format", "json").out())
          .contains(
              "\"value\":65.4,\"unit\":\"°C\"", "Batch 18", "[10,20,30]", "2026-01-31T06:00:00");
      assertThat(Run.ferrule("call", uri, "identify").out())
          .contains("6ES7 315-2EH14-0AB0", "V3.2.7", "RUN");
      Run missing = Run.ferrule("read", uri, "DB2.DBB0", "--format", "json");
      assertThat(missing.status()).isOne();
      assertThat(missing.out()).contains("rejected", "DB2 does not exist");
    }
  }

  @Test
  void aTiaExportIsServedAndRead() throws IOException {
    Path tags =
        Files.writeString(
            folder.resolve("tags.csv"),
            """
            Name;Path;Data Type;Logical Address;Comment;Hmi Visible
            Level;Default tag table;Real;%MD4;Tank;True
            Total;Default tag table;LReal;%M20000.0;;True
            Module;Default tag table;Hw_Io;%MW0;;True
            """);
    try (Running simulator =
        Running.ferrule("simulate", "s7://127.0.0.1:0?timeout=1m&tags=" + tags)) {
      assertThat(Run.ferrule("write", simulator.uri(), "Level=1.5", "Total=2.5").status()).isZero();
      assertThat(Run.ferrule("read", simulator.uri(), "MD4", "Total", "--format", "json").out())
          .contains("\"value\":1069547520", "\"value\":2.5");
    }
  }

  @Test
  void aMistakeInADeviceFileIsPlaced() throws IOException {
    Path file =
        Files.writeString(folder.resolve("plc.yaml"), "blocks: {DB1: 4}\nvalues:\n  DB1.DBD2: 1\n");
    Run run = Run.ferrule("simulate", "s7://127.0.0.1:0?device=" + file);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("plc.yaml:3:13:", "DB1 has 4 bytes");
  }

  @Interop
  @ParameterizedTest
  @CsvSource({"plc4x-s7-1200-reads.pcapng,242", "snap7_s300_everything.pcapng,64"})
  void capturesDecode(String file, int frames) {
    Run run =
        Run.ferrule(
            "mspec",
            "decode",
            "builtin:s7",
            "--type",
            "TPKTPacket",
            "--format",
            "json",
            "--pcap",
            Folders.shared("data/s7/" + file).toString());
    assertThat(run.status()).isZero();
    assertThat(run.lines()).hasSize(frames);
  }

  @Interop
  @Test
  void recordedFramesSurviveJson() throws IOException {
    List<String> frames =
        Files.readAllLines(Folders.shared("data/s7/frames.jsonl")).stream()
            .map(line -> Json.parse(line).asStruct().get("hex").asText())
            .toList();
    Run decoded =
        Run.withInput(
            String.join("\n", frames),
            "mspec",
            "decode",
            "builtin:s7",
            "--type",
            "TPKTPacket",
            "--format",
            "json");
    assertThat(decoded.out()).doesNotContain("$raw");
    assertThat(
            Run.withInput(decoded.out(), "mspec", "encode", "builtin:s7", "--type", "TPKTPacket")
                .lines())
        .isEqualTo(frames);
  }
}
