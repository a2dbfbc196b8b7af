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
http:
  port: ${PORT}
data: ":memory:"
history: { keep: 1d, maxSize: 32MB }
