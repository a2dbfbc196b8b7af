# ferrule simulate 'modbus://127.0.0.1:5020?schema=builtin:meter'   (in one terminal)
# ferrule run examples/gateway.yaml                                 (in another)
devices:
  - name: meter
    uri: modbus://127.0.0.1:5020?schema=builtin:meter
    every: 1s
    points: ["grid/*", "limits/*"]
    groups:
      - { points: ["device/*"], every: 1m, changes: true }
    writable: ["limits/Export power"]
http: { port: 8080 }
data: ./data
