# The built-in device for v0.2: a solar charger with the objects that the protocol's examples use.
version: 1
passwords: { user: mypass, maker: makerpass }

items:
  info/Manufacturer: { id: 1, type: text, value: Test Company Inc. }
  conf/BatCharge_V: { type: float32, value: 14.4, decimals: 2, min: 10, max: 30 }
  conf/NumCells: { type: uint16, value: 4 }
  conf/Label: { type: text, value: Shed, capacity: 31 }
  conf/LoadCutoff_V: { type: float32, value: 11.5, decimals: 1, write: user }
  conf/LoadLimit_A: { type: float32, value: 20, decimals: 1 }
  conf/Steps_W: { type: "int32[]", value: [10, -20, 300], capacity: 8 }
  conf/Offset_Ws: { type: int64, value: -5000000000 }
  conf/Quota_Ws: { type: uint64, value: 10000000000 }
  input/EnableSwitch: { id: 2, type: bool, value: true }
  output/Bat_V: { id: 3, type: float32, value: 14.2, decimals: 1 }
  output/Ambient_degC: { id: 4, type: int16, value: 22 }
  rec/Energy_Ws: { type: uint64, value: 10000000000, write: user }
  rec/ErrorCount: { type: uint32, value: 7, write: user }
  cal/ShuntGain: { type: float32, value: 1.025, decimals: 3, read: maker, write: maker }
  log/daily:
    fields: &entry { BatMax_V: float32, Errors: uint32 }
    value: [&day { BatMax_V: 14.5, Errors: 7 }, *day, *day, *day, *day, *day, *day, *day, *day,
      *day, *day, *day, *day, *day, *day, *day, *day, *day, *day, *day, *day, *day, *day, *day,
      *day, *day, *day, *day, *day, *day, *day, *day, *day, { BatMax_V: 14.3, Errors: 11 }]
  log/24hours:
    fields: *entry
    value: [{ BatMax_V: 14.3, Errors: 0 }]

functions:
  exec/Bootloader: {}
  exec/ResetCounters: { run: user, sets: { rec/Energy_Ws: 0, rec/ErrorCount: 0 } }

subsets:
  pub/CAN_100ms: { every: 100ms, members: [output/Bat_V, output/Ambient_degC] }
  pub/LoRa_60min: { every: 1h, members: [output/Bat_V, output/Ambient_degC] }
  pub/Serial_1s: { every: 1s, members: [output/Bat_V, output/Ambient_degC, input/EnableSwitch] }
