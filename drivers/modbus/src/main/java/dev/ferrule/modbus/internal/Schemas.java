package dev.ferrule.modbus.internal;

import static java.util.Objects.requireNonNull;

import dev.ferrule.core.internal.spi.DeviceUri;
import dev.ferrule.schema.internal.Schema;
import dev.ferrule.text.SourceFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Optional;

/** Finds the schema that a URI names. */
final class Schemas {
  private static final String EXAMPLE = "builtin:meter";

  private Schemas() {}

  static Schema in(DeviceUri uri) {
    if (!uri.text("schema").equals(Optional.of(EXAMPLE))) {
      return uri.file("schema").map(Schema::load).orElse(Schema.EMPTY);
    }
    try (InputStream in = requireNonNull(Schemas.class.getResourceAsStream("meter.yaml"))) {
      return Schema.parse(SourceFile.decode(EXAMPLE, in.readAllBytes()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
