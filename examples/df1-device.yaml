# ferrule simulate 'df1://127.0.0.1:4001?device=examples/df1-device.yaml'
version: 1
processor: 1747-L542

# Beside the default files 0 to 8: each file's name, and its number of elements.
files:
  ST9: 4
  L10: 16

values:
  N7:0: 735
  N7:10[3]: [10, 20, 30]
  F8:1: 21.5
  B3:0/5: true
  T4:0.PRE: 600
  ST9:0: Batch 17
  L10:0: 1234567
