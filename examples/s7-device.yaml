# ferrule simulate 's7://127.0.0.1:1102?device=examples/s7-device.yaml'
version: 1
orderCode: 6ES7 315-2EH14-0AB0
firmware: V3.2.7
pdu: 240

# Each data block's size in bytes.
blocks:
  DB1: 64
  DB10: 1000

values:
  DB1.DBW0:INT: 654
  DB1.DBD4:REAL: 70.5
  DB1.DBB20:STRING(16): Batch 17
  DB1.DBB40:DTL: 2026-01-31T06:00:00
  DB10.DBW0:INT[3]: [10, 20, 30]
  Q0.1: true
  T5: 2500ms
