/** Allen-Bradley DF1 full duplex: client, server and driver. */
@SuppressWarnings("module") // The digit is the protocol's name, and no version.
module dev.ferrule.df1 {
  requires static transitive org.jspecify;
  requires transitive dev.ferrule.core;
  requires dev.ferrule.tables;

  exports dev.ferrule.df1;

  provides dev.ferrule.core.internal.spi.Driver with
      dev.ferrule.df1.internal.Df1Driver;
}
