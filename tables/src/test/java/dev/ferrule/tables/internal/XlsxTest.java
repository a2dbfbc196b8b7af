package dev.ferrule.tables.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ferrule.text.InvalidFileException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class XlsxTest {
  @TempDir Path folder;

  private static List<Row> rows(Path file) {
    return Table.read(file, TagColumn.HEADINGS).get(0).rows();
  }

  /** A workbook whose sheet holds XML that no library would write. */
  private Path withSheetData(String start, String repeated, int times, String end)
      throws IOException {
    Path file = Fixtures.workbook(folder.resolve("t.xlsx"), book -> Fixtures.sheet(book, "S", "a"));
    try (FileSystem zip = FileSystems.newFileSystem(file);
        var out = Files.newBufferedWriter(zip.getPath("xl/worksheets/sheet1.xml"))) {
      out.write("<worksheet><sheetData>" + start);
      for (int i = 0; i < times; i++) {
        out.write(repeated);
      }
      out.write(end + "</sheetData></worksheet>");
    }
    return file;
  }

  @Test
  void showsStoredValuesAsExcelDoes() throws IOException {
    String cells =
        """
        <c><v>0.10000000000000001</v></c><c><v>1E-3</v></c><c><v>40000</v></c>
        <c><f>0.1*3</f><v>0.30000000000000004</v></c><c t="str"><f>A9</f><v>MW2</v></c>
        <c><f>1/10</f></c><c t="e"><f>1/0</f><v>#DIV/0!</v></c><c t="b"><v>1</v></c>
        <c t="inlineStr"><is><t>a_x000D_\nb</t></is></c><c><v>1E999999999</v></c>
        """;
    Row row = rows(withSheetData("<row>", cells, 1, "</row>")).get(0);
    assertThat(row.texts())
        .containsExactly(
            "0.1",
            "0.001",
            "40000",
            "0.3",
            "MW2",
            "=1/10",
            "#DIV/0!",
            "TRUE",
            "a\nb",
            "1E+999999999");
    assertThat(row.cell(3).numeric()).isTrue();
    assertThat(row.cell(4).numeric()).isFalse();
  }

  @Test
  void tellsAnEmptyResultFromNoResult() throws IOException {
    String rest = "<f>A9</f><v></v></c><c><v>1</v></c></row>";
    assertThat(rows(withSheetData("<row><c>", rest, 1, "")).get(0).texts())
        .containsExactly("=A9", "1");
    assertThat(rows(withSheetData("<row><c t='str'>", rest, 1, "")).get(0).texts())
        .containsExactly("", "1");
  }

  @Test
  void keepsDatesApartFromNumbersAndFillsMergedCells() throws IOException {
    Path file =
        Fixtures.workbook(
            folder.resolve("t.csv"),
            book -> {
              Worksheet sheet = Fixtures.sheet(book, "Map", "", "a", "b");
              sheet.value(1, 1, LocalDate.of(2025, 5, 1));
              sheet.style(1, 1).format("dd. mmm").set();
              sheet.value(1, 2, 0.5);
              sheet.style(1, 2).format("0.0 \"mm\"").set();
              sheet.range(1, 2, 2, 2).merge();
            });
    List<Row> rows = rows(file);
    assertThat(rows)
        .map(Row::texts)
        .containsExactly(List.of("a", "2025-05-01", "0.5"), List.of("b", "", "0.5"));
    assertThat(rows.get(1).cell(1).location()).hasToString(file + "[Map]:3:2");
    assertThat(rows.get(1).cell(1).location().excerpt()).isEqualTo("  ABC  b |  | 0.5\n   ^");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ''            | <row></row><row></row>    | 9000000  | ''             | when unpacked
          <row>         | <c/>                      | 5000000  | </row>         | cells in a row
          <row>         | <c r="ZZZZZZ1"/>          | 1        | </row>         | letters
          <row><c><v>   | 1234567890                | 3000000  | </v></c></row> | one XML element
          <row><c><is>  | <t>abc</t>                | 3000000  | </is></c></row>| in one cell
          ''            | <a>                       | 9000000  | ''             | levels
          ''            | <row><c><v>1</v></c></row>| 100001   | ''             | 100,000 rows
          <row>         | <c><v>1</v></c>           | 257      | </row>         | 256 columns
          <row>         | <c r="A999999999"><v>1</v></c> | 1   | </row>         | rows
          <row>         | <c><v>1</c>               | 1        | </row>         | damaged
          """)
  void refusesWhatIsTooLargeOrDamaged(
      String start, String repeated, int times, String end, String why) throws IOException {
    Path file = withSheetData(start, repeated, times, end);
    assertThatThrownBy(() -> rows(file))
        .isInstanceOf(InvalidFileException.class)
        .hasMessageContaining(why);
  }

  @Test
  void readsAWorkbookAtTheLimitsWithinTheSmallHeap() throws IOException {
    assertThat(Runtime.getRuntime().maxMemory()).isLessThanOrEqualTo(256L << 20);
    Path file =
        withSheetData("", "<row>" + "<c><v>12345.5</v></c>".repeat(10) + "</row>", 100_000, "");
    assertThat(rows(file)).hasSize(100_000);
  }

  @Test
  void namesOpenDocumentFiles() throws IOException {
    Path file = folder.resolve("t.xlsx");
    try (OutputStream out = Files.newOutputStream(file);
        ZipOutputStream zip = new ZipOutputStream(out)) {
      zip.putNextEntry(new ZipEntry("mimetype"));
      zip.write("application/vnd.oasis.opendocument.spreadsheet".getBytes(UTF_8));
    }
    assertThatThrownBy(() -> rows(file)).hasMessageContainingAll(".ods", "Save it as XLSX or CSV");
  }
}
