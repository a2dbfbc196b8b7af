# An invented meter. A URI names this file as schema=builtin:meter.
description: Example three-phase meter
schemaFeatureLevel: 2

blocks:
  - id: grid
    description: Measured at the grid connection
    fields:
      - { id: Voltage L1, unit: V, expression: 'ieee754_32(ir:0#2)' }
      - { id: Voltage L2, unit: V, expression: 'ieee754_32(ir:2#2)' }
      - { id: Voltage L3, unit: V, expression: 'ieee754_32(ir:4#2)' }
      - { id: Frequency, unit: Hz, expression: 'uint16(ir:6) / 100' }
      - id: Power
        description: Negative while exporting
        unit: W
        expression: int16(ir:8 ; 0x8000) * 10^Power scale
      - { id: Power scale, system: true, expression: 'int16(ir:9)' }
      - id: Energy
        description: Imported, in all
        unit: kWh
        kind: counter
        expression: uint32(ir:21, ir:20) / 100

  - id: device
    description: The meter itself
    fields:
      - { id: Serial number, immutable: true, expression: 'utf8(ir:30#4)' }
      - { id: Alarms, expression: "bitset(ir:34 ; 0->'Overvoltage' ; 1->'Phase order')" }

  - id: limits
    description: Settings
    fields:
      - { id: Export power, unit: kW, min: 0, max: 30, expression: 'uint16(hr:0) / 10' }
      - { id: Mode, expression: "enum(hr:1 ; 0->'Off' ; 1->'Fixed' ; 2->'Dynamic')" }

tests:
  - id: A sunny noon
    input:
      - firstAddress: ir:0
        rawValues: 4366 6666 4367 199A 4365 CCCD 138A ---- FE5C 0001
      - firstAddress: ir:20
        rawValues: D687 0012
      - firstAddress: ir:30
        rawValues: 4645 2D30 3034 3200 0002
      - firstAddress: hr:0
        rawValues: 0046 0001
    blocks:
      - id: grid
        expected:
          Voltage L1: [ 230.400 ]
          Frequency: [ 50.020 ]
          Power: [ -4200.000 ]
          Energy: [ 12345.670 ]
      - id: device
        expected:
          Serial number: [ FE-0042 ]
          Alarms: [ Phase order ]
      - id: limits
        expected:
          Export power: [ 7.000 ]
          Mode: [ Fixed ]
