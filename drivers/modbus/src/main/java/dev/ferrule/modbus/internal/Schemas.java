package dev.ferrule.modbus.internal;

import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.schema.internal.Catalogue;
import dev.ferrule.schema.internal.Schema;
import dev.ferrule.schema.internal.WideRegisters;
import dev.ferrule.text.SourceFile;
import java.util.Optional;

/** Finds the schema that a URI names. */
final class Schemas {
  private Schemas() {}

  static Schema in(DeviceUri uri) {
    Optional<String> bits = uri.text("register-bits");
    if (bits.isEmpty()) {
      return asWritten(uri);
    }
    WideRegisters wide =
        switch (bits.get()) {
          case "16" -> WideRegisters.NONE;
          case "32" -> WideRegisters.ALL;
          default -> throw uri.invalid("register-bits", "Give 16 or 32.");
        };
    return Schema.parse(sourceOf(uri), wide);
  }

  private static SourceFile sourceOf(DeviceUri uri) {
    if (uri.text("schema").filter(Catalogue::isBuiltIn).isPresent()) {
      return asWritten(uri).source();
    }
    return uri.file("schema")
        .map(SourceFile::read)
        .orElse(SourceFile.of("", "{ description: '', schemaFeatureLevel: 1, blocks: [] }"));
  }

  private static Schema asWritten(DeviceUri uri) {
    return uri.text("schema")
        .map(name -> Catalogue.load(name, () -> uri.file("schema").orElseThrow()))
        .orElse(Schema.EMPTY);
  }
}
