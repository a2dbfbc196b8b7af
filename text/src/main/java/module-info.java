/** Reads text files as people save them, and reports mistakes in them by line and column. */
@SuppressWarnings("module") // Those that get its internals are built after it.
module dev.ferrule.text {
  requires static transitive org.jspecify;

  exports dev.ferrule.text;
  exports dev.ferrule.text.internal to
      dev.ferrule.core,
      dev.ferrule.df1,
      dev.ferrule.modbus,
      dev.ferrule.mspec,
      dev.ferrule.msr,
      dev.ferrule.opcua,
      dev.ferrule.s7,
      dev.ferrule.schema,
      dev.ferrule.tables,
      dev.ferrule.thingset;
}
