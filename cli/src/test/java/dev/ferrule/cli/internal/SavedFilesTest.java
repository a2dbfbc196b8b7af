package dev.ferrule.cli.internal;

import static dev.ferrule.cli.internal.Run.ferrule;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;

/** Each kind of file, in each way that people save it, on computers set up for other languages. */
@ParameterizedClass
@CsvSource({
  "UTF-8,        false, false, en-US",
  "UTF-8,        true,  true,  ar-EG",
  "UTF-16LE,     true,  true,  tr-TR",
  "UTF-16BE,     true,  false, th-TH-u-nu-thai",
  "windows-1252, false, true,  de-DE"
})
class SavedFilesTest {
  private static final String SPEC = "// Größe\n[type T\n  [simple string 24 unit]\n]\n";
  private static final String SCHEMA =
      """
      description: Kühler
      schemaFeatureLevel: 2
      blocks:
        - id: b
          fields:
            - id: T
              expression: int16(hr:0) / 10
              unit: °C
      tests:
        - id: t
          input:
            - firstAddress: hr:0
              rawValues: |
                0X00d7 # 21.5
          blocks:
            - { id: b, expected: { T: [21.500] } }
      """;
  private static final String GOOD_READING = "\"value\":21.5,\"unit\":\"°C\",\"quality\":\"good\"";

  @Parameter(0)
  Charset charset;

  @Parameter(1)
  boolean marked;

  @Parameter(2)
  boolean crlf;

  @Parameter(3)
  String language;

  @TempDir Path folder;
  private final Locale usualLocale = Locale.getDefault();

  @BeforeEach
  void setLocale() {
    Locale.setDefault(Locale.forLanguageTag(language));
  }

  @AfterEach
  void resetLocale() {
    Locale.setDefault(usualLocale);
  }

  @Test
  void aSpecAndWhatIsPipedToIt() throws IOException {
    String spec = save("t.mspec", SPEC);
    byte[] frames = saved("c2b043\nC2 B0 43\nc2:B0:43\n0xC2, 0XB0, 0x43\n0xc20xb00x43\n");
    assertThat(Run.withInput(frames, "mspec", "decode", spec, "--type=T", "--format=json").lines())
        .hasSize(5)
        .containsOnly("{\"$type\":\"T\",\"unit\":\"°C\"}");
    assertThat(
            Run.withInput(saved("{\"unit\":\"°C\"}\n"), "mspec", "encode", spec, "--type=T")
                .lines())
        .containsExactly("c2b043");
  }

  @Test
  void aSchema() throws IOException {
    String schema = save("s.yaml", SCHEMA);
    assertThat(ferrule("schema", "test", schema).lines()).last().isEqualTo("1 passed, 0 failed");
    assertThat(read("modbus", "schema=" + schema, "&schema=" + schema, "b/T"))
        .contains(GOOD_READING);
  }

  @Test
  void aRegisterTable() throws IOException {
    String table =
        save("t.csv", "Adresse;Bezeichnung;Datentyp;Faktor;Einheit\n0;Kühler;INT16;0,1;°C\n");
    assertThat(ferrule("schema", "import", table).out())
        .contains("id: Kuehler", "int16(hr:0) * 0.1", "°C");
  }

  @Test
  void anS7DeviceAndItsTags() throws IOException {
    String device = save("d.yaml", "# Kühler\nblocks:\n  DB1: 8\nvalues:\n  DB1.DBW0:INT: 215\n");
    String tags = save("t.csv", "Name,Address,Type,Unit,Scale\nKühler,DB1.DBW0,Int,°C,0.1\n");
    assertThat(read("s7", "device=" + device, "&tags=" + tags, "Kühler")).contains(GOOD_READING);
  }

  @Test
  void aDf1DeviceAndItsTags() throws IOException {
    String device = save("d.yaml", "# Kühler\nvalues:\n  N7:0: 215\n");
    String tags = save("t.csv", "Name,Address,Unit,Scale\nKühler,N7:0,°C,0.1\n");
    assertThat(read("df1", "device=" + device, "&tags=" + tags, "Kühler")).contains(GOOD_READING);
  }

  @Test
  void aThingSetDevice() throws IOException {
    String device = save("d.yaml", "items:\n  Device/cType:\n    type: text\n    value: Kühler\n");
    assertThat(read("thingset", "device=" + device, "", "Device/cType"))
        .contains("\"value\":\"Kühler\"");
  }

  @Test
  void anMsrDevice() throws IOException {
    String device = save("d.yaml", "parameters:\n  - name: /t\n    value: 21.5\n    unit: °C\n");
    assertThat(read("msr", "device=" + device, "", "/t")).contains(GOOD_READING);
  }

  @Test
  void aGatewayFile() throws IOException {
    save("s 1.yaml", SCHEMA);
    try (Running meter = Running.ferrule("simulate", "modbus://127.0.0.1:0")) {
      String yaml = "devices:\n  - name: Kühler\n    uri: " + meter.uri() + "?schema=s 1.yaml\n";
      String file = save("g.yaml", yaml + "    points: [b/Tü]\n");
      assertThat(ferrule("run", file, "--for=1ms").err())
          .contains("g.yaml:4:14:", "'b/Tü'", "Did you mean 'b/T'?");
      save("g.yaml", yaml);
      assertThat(ferrule("run", file, "--for=1ms").status()).isZero();
      assertThat(Path.of(file).resolveSibling("data/history.db")).exists();
    }
  }

  private static String read(String scheme, String served, String options, String point) {
    try (Running simulator = Running.ferrule("simulate", scheme + "://127.0.0.1:0?" + served)) {
      String uri = simulator.uri().replaceFirst("\\?.*", "") + "?timeout=30s" + options;
      Run run = ferrule("read", uri, point, "--format=json");
      return run.out() + run.err();
    }
  }

  private byte[] saved(String text) {
    return ((marked ? "\uFEFF" : "") + (crlf ? text.replace("\n", "\r\n") : text))
        .getBytes(charset);
  }

  /** In the "C" locale Java cannot name a file with an accent. */
  private String save(String name, String text) throws IOException {
    boolean accents =
        Charset.forName(System.getProperty("sun.jnu.encoding")).newEncoder().canEncode('ü');
    Path office =
        Files.createDirectories(folder.resolve(accents ? "Büro süd #1" : "Buero sued #1"));
    return Files.write(office.resolve(name), saved(text)).toString();
  }
}
