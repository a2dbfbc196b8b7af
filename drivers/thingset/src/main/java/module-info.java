/** ThingSet v0.2, v0.5 and v0.6, text and binary: client, device and driver. */
module dev.ferrule.thingset {
  requires static transitive org.jspecify;
  requires transitive dev.ferrule.core;
  requires com.fasterxml.jackson.core;
  requires com.fasterxml.jackson.dataformat.cbor;
  requires org.slf4j;

  exports dev.ferrule.thingset;

  provides dev.ferrule.core.internal.spi.Driver with
      dev.ferrule.thingset.internal.ThingSetDriver;
}
