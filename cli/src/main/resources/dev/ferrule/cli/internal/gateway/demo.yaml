# The demo's gateway. The variables are the URIs of its simulated devices.
devices:
  - name: meter
    uri: ${METER}
    writable: [limits/*]
  - name: oven
    uri: ${OVEN}
    writable: [Setpoint]
  - name: tank
    uri: ${TANK}
    writable: [Pump/Start level]
  - name: battery
    uri: ${BATTERY}
    writable: [Bat/sLimit_A]
  - name: test-rig
    uri: ${RIG}
    every: 200ms
    points: [/osc/sin, /osc/amplitude, /osc/frequency]
    writable: [/osc/amplitude, /osc/frequency]
  - name: heating
    uri: ${HEATING}
    points: [Boiler/Temperature, Boiler/Setpoint]
    writable: [Boiler/Setpoint]
computed:
  - device: site
    point: Solar power
    unit: W
    description: What is exported, and what charges the battery
    expression: "round({battery/Bat/rVoltage_V} * {battery/Bat/rCurrent_A} - {meter/grid/Power} ; 0)"
alarms:
  - { name: Oven hot, when: "{oven/Temperature} > 155", for: 2s, until: "{oven/Temperature} < 150" }
  - { name: Device down, unreachable: "*", for: 5s }
http:
  port: ${PORT}
opcua:
  port: ${OPC_UA_PORT}
data: ":memory:"
history: { keep: 1d, maxSize: 32MB }
