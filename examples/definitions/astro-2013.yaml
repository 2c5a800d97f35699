# MIT's ASTRO payload on HASP 2013: 25 bytes without a sync word, among FF filler.
# An XOR passes one false window in 256. The valid ranges tell those from the records.
version: 1
name: astro-2013
framing: { kind: fixed, length: 25 }
checksum: { kind: xor8 }
byteOrder: big
fields:
  - { name: command, type: u8 }
  - { name: clock, type: u32 }
  - { name: timeOfDay, type: u32, scale: 0.01, unit: s, valid: [0, 86399.99], role: time }
  - { name: height, type: u32, unit: m, valid: [1000, 60000], role: altitude }
  - { name: words, type: u16, count: 3 }
  - { name: bytes, type: u8, count: 5 }
