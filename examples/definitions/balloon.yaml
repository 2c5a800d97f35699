# A starting point for a payload of your own: two packet types with one header and one counter.
# balloon.hex is a made-up downlink for it, with some damage.
version: 1
name: balloon
framing: { kind: fixed, sync: 'EB 90' }
checksum: { kind: crc16-ccitt }
byteOrder: big
fields:
  - { name: type, type: u8 }
  - { name: count, type: u8, role: counter }
  - { name: time, type: u32, epoch: unix, role: time }
packets:
  - name: housekeeping
    when: { type: 1 }
    fields:
      - { name: height, type: u16, unit: m, valid: [0, 60000], role: altitude }
      - { name: temperature, type: i12, scale: 0.0625, unit: degC, limits: [-40, 60] }
      - { name: state, type: u2, enum: [idle, ascent, float, descent] }
      - { name: switches, type: u2, flags: [heater, camera] }
      - { name: 1V8 rail, type: u16, byteOrder: little, scale: 0.001, unit: V, missing: 0xffff }
  - name: spectrum
    when: { type: 2 }
    fields:
      - { name: bins, type: u12, count: 4 }
