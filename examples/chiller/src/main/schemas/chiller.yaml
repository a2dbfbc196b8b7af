# yaml-language-server: $schema=../../../../../schema/modbus-schema.json
description: An invented chiller
schemaFeatureLevel: 2
blocks:
  - id: water
    description: The chilled-water circuit
    fields:
      - id: Flow temperature
        description: As the water leaves the chiller.
        expression: int16(ir:0 ; 0x8000) / 10
        unit: °C
      - id: Alarms
        expression: bitset(ir:3 ; 0->'Low flow' ; 1->'High pressure')
      - id: Mode
        expression: enum(hr:0 ; 0->'Off' ; 1->'Eco' ; 2->'Full')
      - id: Flow setpoint
        expression: int16(hr:1) / 10
        unit: °C
        min: 4
        max: 18
tests:
  - id: Running
    input:
      - { firstAddress: 'ir:0', rawValues: 0047 ---- ---- 0001 }
      - { firstAddress: 'hr:0', rawValues: 0001 0046 }
    blocks:
      - id: water
        expected: { Flow temperature: [7.100], Alarms: [Low flow], Mode: [Eco] }
