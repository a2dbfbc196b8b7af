version: 1
items:
  A/wClock: { type: int32, value: 0 }
  B/wFirst: { type: int32, value: 0 }
  C/wSecond: { type: int32, value: 0 }
