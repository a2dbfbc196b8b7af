# A well pump, for: ferrule simulate 'thingset://127.0.0.1:9001?device=examples/thingset-pump.yaml'
version: 1
passwords: { user: service }

items:
  Device/cType: { type: text, value: Well pump 3 }
  Pump/rFlow_m3_h: { type: float32, value: 4.2, decimals: 1 }
  Pump/rPhases_A: { type: "float32[]", value: [2.1, 2.0, 2.2], decimals: 1 }
  Pump/rStarts: { type: uint32, value: 1742 }
  Pump/wEnable: { type: bool, value: true }
  Pump/sPressure_bar: { type: float32, value: 3.5, decimals: 2, min: 1, max: 6 }
  Pump/pDryRun_s: { type: uint16, value: 20, write: user }
  Faults_16:
    fields: { t_s: uint32, rCode: uint8 }
    value:
      - { t_s: 1767225600, rCode: 3 }

functions:
  Pump/xResetStarts: { run: user, sets: { Pump/rStarts: 0 } }
  Pump/xSwitch: { parameters: { lOn: bool }, sets: { Pump/wEnable: lOn }, result: 0 }

subsets:
  mLive_: { members: [Pump/rFlow_m3_h, Pump/wEnable], every: 1s, enabled: true }
