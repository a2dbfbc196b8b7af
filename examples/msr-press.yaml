# A hydraulic press, for: ferrule simulate 'msr://127.0.0.1?device=examples/msr-press.yaml'
version: 1
application: Press

parameters:
  - name: /press/force
    value: 120
    min: 0
    max: 400
    unit: kN
    description: Force at the bottom of the stroke
  - name: /press/strokes
    value: 0.5
    min: 0
    max: 2
    unit: Hz
  - name: /press/pid
    type: { kp: float64, limits: "float32[2]", mode: int16 }
    value: { kp: 2.5, limits: [-1, 1], mode: 3 }

tasks:
  - rate: 500
    signals:
      - name: /ram/force
        wave: saw
        amplitude: /press/force
        frequency: /press/strokes
        unit: kN
      - name: /ram/cycle
        type: uint32
        wave: counter
    events:
      - name: /ram/overload
        priority: error
        text: The force is above 300 kN
        when: /ram/force
        above: 300
  - rate: 10
    signals:
      - name: /oil/temperatures
        type: float32[4]
        wave: sine
        offset: 48
        amplitude: 1.5
        frequency: 0.01
        unit: °C
