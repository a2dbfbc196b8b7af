/** Siemens S7 over ISO-on-TCP: client, server and driver. */
@SuppressWarnings("module") // The digit is the protocol's name, and no version.
module dev.ferrule.s7 {
  requires static transitive org.jspecify;
  requires transitive dev.ferrule.core;
  requires dev.ferrule.tables;
  requires org.slf4j;

  exports dev.ferrule.s7;

  provides dev.ferrule.core.internal.spi.Driver with
      dev.ferrule.s7.internal.S7Driver;
}
