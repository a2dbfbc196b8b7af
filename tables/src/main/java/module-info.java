/** Reads CSV and XLSX as people save them, and tag lists. */
@SuppressWarnings("module") // Those that get its internals are built after it.
module dev.ferrule.tables {
  requires static transitive org.jspecify;
  requires com.fasterxml.aalto;
  requires dev.ferrule.core;
  requires dev.ferrule.text;
  requires java.xml;
  requires org.apache.commons.compress;
  requires org.apache.commons.csv;
  requires org.dhatim.fastexcel.reader;
  requires org.slf4j;

  exports dev.ferrule.tables.internal to
      dev.ferrule.df1,
      dev.ferrule.s7;
}
