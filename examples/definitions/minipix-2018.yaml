# The University of Houston's MiniPIX payload on HASP 2018: seven numbers a line, among [M] messages.
# The names and units are assumed from the values.
version: 1
name: minipix-2018
framing: { kind: lines, separator: ',' }
fields:
  - { name: detectorTemperature, type: number, unit: degC }
  - { name: computerTemperature, type: number, unit: degC }
  - { name: clusters, type: number }
  - { name: dose, type: number }
  - { name: frame, type: number, role: counter }
  - { name: device, type: number }
  - { name: unixTime, type: number, unit: s, role: time }
