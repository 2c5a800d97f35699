# JPSS-1's attitude and ephemeris packet. Days count from 1958-01-01.
version: 1
name: jpss1
framing: { kind: ccsds, apid: 11 }
summary: [sequenceCount, DOY, MSEC, USEC, ADGPSPOSX, ADGPSPOSY, ADGPSPOSZ]
fields:
  - { name: DOY, type: u16, unit: days, role: time }
  - { name: MSEC, type: u32, unit: ms, role: time }
  - { name: USEC, type: u16, unit: us, role: time }
  - { name: ADAESCID, type: u8 }
  - { name: ADAET1DAY, type: u16, unit: days }
  - { name: ADAET1MS, type: u32, unit: ms }
  - { name: ADAET1US, type: u16, unit: us }
  - { name: ADGPSPOSX, type: f32, unit: m }
  - { name: ADGPSPOSY, type: f32, unit: m }
  - { name: ADGPSPOSZ, type: f32, unit: m }
  - { name: ADGPSVELX, type: f32, unit: m/s }
  - { name: ADGPSVELY, type: f32, unit: m/s }
  - { name: ADGPSVELZ, type: f32, unit: m/s }
  - { name: ADAET2DAY, type: u16, unit: days }
  - { name: ADAET2MS, type: u32, unit: ms }
  - { name: ADAET2US, type: u16, unit: us }
  - { name: ADCFAQ1, type: f32 }
  - { name: ADCFAQ2, type: f32 }
  - { name: ADCFAQ3, type: f32 }
  - { name: ADCFAQ4, type: f32 }
