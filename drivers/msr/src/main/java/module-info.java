/** EtherLab MSR: a client, and a process data server to embed. */
module dev.ferrule.msr {
  requires static transitive org.jspecify;
  requires transitive dev.ferrule.core;
  requires java.security.sasl;
  requires org.slf4j;

  exports dev.ferrule.msr;

  provides dev.ferrule.core.internal.spi.Driver with
      dev.ferrule.msr.internal.MsrDriver;
}
