/** Modbus over TCP, TLS, RTU and ASCII: client, server and driver. */
module dev.ferrule.modbus {
  requires static transitive org.jspecify;
  requires transitive dev.ferrule.core;
  requires dev.ferrule.schema;
  requires org.slf4j;

  exports dev.ferrule.modbus;

  provides dev.ferrule.core.internal.spi.Driver with
      dev.ferrule.modbus.internal.ModbusDriver;
}
