package dev.ferrule.modbus.internal.client;

import dev.ferrule.core.internal.spi.Session;
import dev.ferrule.schema.internal.recording.Recording;
import java.util.concurrent.CompletableFuture;

/** A session whose points are a schema's fields. */
public interface SchemaSession extends Session {
  Unit unit();

  /** Reads all fields once, and gives the schema with a test of what was read. */
  CompletableFuture<Recording> record();
}
