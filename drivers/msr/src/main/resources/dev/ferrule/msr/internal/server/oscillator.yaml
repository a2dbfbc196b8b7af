# What `ferrule simulate msr://…` serves when it is given no device file.
version: 1
application: Ferrule oscillator

parameters:
  - { name: /osc/amplitude, value: 10, unit: V, description: Peak of the waves }
  - { name: /osc/frequency, value: 0.2, unit: Hz, description: Turns a second }
  - { name: /osc/offset, value: 0, unit: V, description: Middle of the waves }
  - { name: /osc/limit, value: 100, unit: V, description: A larger amplitude sets /osc/overload }
  - { name: /spare/gain, type: float32, value: 1.5 }
  - { name: /spare/mode, type: int32, value: 1 }
  - { name: /spare/vector, type: "float64[4]", value: [1, 2, 3, 4] }
  - { name: /spare/matrix, type: "float64[2][3]", value: [[11, 12, 13], [21, 22, 23]] }

tasks:
  - rate: 1000
    signals:
      - { name: /osc/counter, type: uint32, wave: counter, description: Cycles since the start }
      - name: /osc/sin
        wave: sine
        amplitude: /osc/amplitude
        frequency: /osc/frequency
        offset: /osc/offset
        unit: V
      - name: /osc/cos
        wave: cosine
        amplitude: /osc/amplitude
        frequency: /osc/frequency
        offset: /osc/offset
        unit: V
      - name: /osc/phases
        type: float64[3]
        wave: sine
        amplitude: /osc/amplitude
        frequency: /osc/frequency
        unit: V
        description: Three phases, a third of a turn apart
      - name: /osc/quadrants
        type: float64[2][2]
        wave: cosine
        frequency: /osc/frequency
        description: Four phases, a quarter of a turn apart
    events:
      - name: /osc/overload
        text: The amplitude is above its limit
        when: /osc/amplitude
        above: /osc/limit
  - rate: 10
    signals:
      - { name: /slow/saw, type: uint8, wave: saw, amplitude: 100, frequency: 0.1, unit: "%" }
      - name: /slow/temperature
        type: float32
        wave: sine
        offset: 21.5
        amplitude: 2
        frequency: 0.02
        unit: °C
