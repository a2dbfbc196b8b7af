package dev.ferrule.importer.internal;

/** A kind of file that describes a Modbus device. */
public interface Format {
  /** Whether the content is of this kind. */
  boolean recognises(ImportFile source);

  /**
   * Lists the file's values in order. What is skipped, decided or left open goes to the report.
   *
   * @throws InvalidFileException if nothing can be made of the file
   */
  RegisterList read(ImportFile source, ImportOptions options, Report report);
}
