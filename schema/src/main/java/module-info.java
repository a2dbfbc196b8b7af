/** Modbus Schema: named values from registers, and back. */
@SuppressWarnings("module") // Those that get its internals are built after it.
module dev.ferrule.schema {
  requires static transitive org.jspecify;
  requires dev.ferrule.core;
  requires dev.ferrule.text;

  exports dev.ferrule.schema.internal to
      dev.ferrule.modbus;
  exports dev.ferrule.schema.internal.expr to
      dev.ferrule.modbus;
  exports dev.ferrule.schema.internal.read to
      dev.ferrule.modbus;
  exports dev.ferrule.schema.internal.recording to
      dev.ferrule.modbus;
  exports dev.ferrule.schema.internal.sunspec to
      dev.ferrule.modbus;
  exports dev.ferrule.schema.internal.write to
      dev.ferrule.modbus;
}
