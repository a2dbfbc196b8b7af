version: 1
parameters:
  - { name: /clock }
  - { name: /first }
tasks:
  - rate: 100
    signals:
      - { name: /second, offset: 2222, amplitude: 0 }
