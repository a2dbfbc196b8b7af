/** Devices, points, values and readings; links, the request queue, the planner and the poller. */
@SuppressWarnings("module") // Those that get its internals are built after it.
module dev.ferrule.core {
  requires static transitive org.jspecify;
  requires transitive dev.ferrule.text;
  requires transitive dev.ferrule.wire;
  requires com.fasterxml.jackson.core;
  requires com.fazecast.jSerialComm;
  requires io.netty.buffer;
  requires io.netty.common;
  requires io.netty.handler;
  requires io.netty.transport;
  requires org.slf4j;
  requires org.snakeyaml.engine;

  exports dev.ferrule.core;
  exports dev.ferrule.core.spi;
  exports dev.ferrule.core.internal to
      dev.ferrule.df1,
      dev.ferrule.modbus,
      dev.ferrule.msr,
      dev.ferrule.opcua,
      dev.ferrule.s7,
      dev.ferrule.schema,
      dev.ferrule.thingset;
  exports dev.ferrule.core.internal.device to
      dev.ferrule.df1,
      dev.ferrule.modbus,
      dev.ferrule.msr,
      dev.ferrule.opcua,
      dev.ferrule.s7,
      dev.ferrule.thingset;
  exports dev.ferrule.core.internal.io to
      dev.ferrule.df1,
      dev.ferrule.modbus,
      dev.ferrule.msr,
      dev.ferrule.opcua,
      dev.ferrule.s7,
      dev.ferrule.thingset;
  exports dev.ferrule.core.internal.link to
      dev.ferrule.df1,
      dev.ferrule.modbus,
      dev.ferrule.msr,
      dev.ferrule.opcua,
      dev.ferrule.s7,
      dev.ferrule.thingset;
  exports dev.ferrule.core.internal.plan to
      dev.ferrule.df1,
      dev.ferrule.opcua,
      dev.ferrule.s7,
      dev.ferrule.schema,
      dev.ferrule.thingset;
  exports dev.ferrule.core.internal.spi to
      dev.ferrule.df1,
      dev.ferrule.modbus,
      dev.ferrule.msr,
      dev.ferrule.opcua,
      dev.ferrule.s7,
      dev.ferrule.tables,
      dev.ferrule.thingset;
  exports dev.ferrule.core.internal.value to
      dev.ferrule.df1,
      dev.ferrule.modbus,
      dev.ferrule.msr,
      dev.ferrule.opcua,
      dev.ferrule.s7,
      dev.ferrule.schema,
      dev.ferrule.tables,
      dev.ferrule.thingset;
  exports dev.ferrule.core.internal.yaml to
      dev.ferrule.df1,
      dev.ferrule.msr,
      dev.ferrule.s7,
      dev.ferrule.schema,
      dev.ferrule.thingset;

  uses dev.ferrule.core.internal.spi.Driver;
  uses dev.ferrule.core.spi.MessageDriver;
}
