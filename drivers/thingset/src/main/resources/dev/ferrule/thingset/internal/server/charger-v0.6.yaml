# The built-in device for v0.6: a solar charger.
version: 1
passwords: { user: mypass, maker: makerpass }

items:
  t_s: { type: uint32, value: 1767225600 }
  pNodeID: { type: text, value: FE77C0DE00000001, capacity: 16, write: maker }
  Device/cManufacturer: { type: text, value: Test Company Inc. }
  Device/cType: { type: text, value: MPPT 4820 }
  Device/rErrorFlags: { type: uint32, value: 0 }
  Device/sLabel: { type: text, value: Shed, capacity: 31 }
  Device/sKey: { type: bytes, value: 00010aff, capacity: 16 }
  Bat/rVoltage_V: { id: 0x40, type: float32, value: 12.9, decimals: 1 }
  Bat/rCurrent_A: { id: 0x41, type: float32, value: -3.14, decimals: 2 }
  Bat/sTargetVoltage_V: { id: 0x42, type: float32, value: 14.4, decimals: 1, min: 10, max: 30 }
  Bat/sCutoff_V: { type: float32, value: 11.5, decimals: 1, write: user }
  Bat/sNumCells: { type: uint8, value: 4 }
  Bat/sOffset_Ws: { type: int64, value: -5000000000 }
  Bat/pShuntGain: { type: float32, value: 1.025, decimals: 3, read: maker, write: maker }
  Bat/Cells/rVoltages_V: { type: "float32[]", value: [3.22, 3.23, 3.21, 3.24], decimals: 2 }
  Load/wEnable: { id: 0x60, type: bool, value: true }
  Load/rPower_W: { id: 0x61, type: float32, value: 137, decimals: 1 }
  Load/sLimit_A: { type: float32, value: 20, decimals: 1 }
  Load/sSteps_W: { type: "int32[]", value: [10, -20, 300], capacity: 8 }
  Load/sQuota_Ws: { type: uint64, value: 10000000000 }
  ErrorMemory_100:
    fields: { t_s: uint32, rErrorFlags: uint32 }
    value: [{ t_s: 1767139200, rErrorFlags: 4 }, { t_s: 1767052800, rErrorFlags: 256 }]

functions:
  Device/xReset: { sets: { Device/rErrorFlags: 0, Load/wEnable: true } }
  Load/xLimit: { parameters: { fLimit_A: float32 }, sets: { Load/sLimit_A: fLimit_A }, result: 0 }

subsets:
  eError: { id: 6, every: 1s, members: [t_s, Device/rErrorFlags] }
  mLive_: { id: 7, every: 1s, members: [t_s, Bat/rVoltage_V, Load/rPower_W] }

groups: { Device: 1, Bat: 2, Load: 4, _Reporting: 0x0F }
