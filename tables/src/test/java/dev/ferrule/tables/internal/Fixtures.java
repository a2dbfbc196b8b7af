package dev.ferrule.tables.internal;

import dev.ferrule.core.Access;
import dev.ferrule.core.Type;
import dev.ferrule.core.UsageException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;

/** A small protocol in the style of S7, and a way to write workbooks. */
final class Fixtures {
  private static final Map<String, Type> TYPES =
      Map.of("bool", Type.BOOL, "int", Type.INT16, "real", Type.FLOAT32);

  static final Addressing<String> PLC =
      new Addressing<>() {
        @Override
        public Target<String> resolve(String address, String type) {
          if (!address.matches("%?[MIQ][WD]?\\d+(\\.\\d)?|DB\\d+,X\\d+\\.\\d")) {
            throw new UsageException("Bad address.");
          }
          Type implied = address.contains(".") ? Type.BOOL : Type.INT16;
          Type stored = type.isEmpty() ? implied : TYPES.get(type.toLowerCase(Locale.ROOT));
          if (stored == null) {
            throw new UsageException("Bad type.");
          }
          return new Target<>(
              address, stored, address.contains("I") ? Access.READ : Access.READ_WRITE);
        }

        @Override
        public boolean knowsType(String type) {
          return TYPES.containsKey(type.toLowerCase(Locale.ROOT));
        }
      };

  private Fixtures() {}

  static Path workbook(Path file, Consumer<Workbook> content) throws IOException {
    try (OutputStream out = Files.newOutputStream(file);
        Workbook workbook = new Workbook(out, "Test", "1.0")) {
      content.accept(workbook);
    }
    return file;
  }

  /** A sheet of text; cells are divided by bars. */
  static Worksheet sheet(Workbook workbook, String name, String... rows) {
    Worksheet sheet = workbook.newWorksheet(name);
    for (int row = 0; row < rows.length; row++) {
      String[] cells = rows[row].split("\\|", -1);
      for (int column = 0; column < cells.length; column++) {
        if (!cells[column].isEmpty()) {
          sheet.value(row, column, cells[column]);
        }
      }
    }
    return sheet;
  }
}
