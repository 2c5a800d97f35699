version: 1
name: radtriad
description: The heartbeat and counters wrap at 2^32. Strip counts and the
  strike map stop at their largest value.
framing:
  kind: fixed
  length: 1224
  sync: 1A CF FC 1D
checksum:
  kind: crc32
summary:
  - heartbeat
  - missionTime
  - phase
  - activeTiles
  - swaps
  - repairs
  - recoveries
  - powerCycles
fields:
  - name: version
    type: u8
    equals: 1
  - name: heartbeat
    type: u32
    role: counter
  - name: missionTime
    type: f64
    unit: s
    role: time
  - name: gpsFix
    type: u8
  - name: gpsTime
    type: f64
    unit: s
    description: Unix time of the last GPS record.
  - name: latitude
    type: f32
    unit: deg
    role: latitude
  - name: longitude
    type: f32
    unit: deg
    role: longitude
  - name: altitude
    type: f32
    unit: m
    role: altitude
  - name: phase
    type: u8
    enum:
      - booting
      - configuring
      - operating
      - recovering
      - cyclingPower
      - safe
  - name: mode
    type: u8
    enum:
      - low-power
      - parallel
      - radiation-tolerant
  - name: status
    type: u16
    flags:
      - degraded
      - sweeping
      - repairing
      - highFlux
      - currentSensorFault
  - name: tileCount
    type: u8
  - name: activeTiles
    type: u64
    flags: []
  - name: faultedTiles
    type: u64
    flags: []
  - name: retiredTiles
    type: u64
    flags: []
  - name: disagreements
    type: u32
  - name: mismatches
    type: u32
  - name: swaps
    type: u32
  - name: repairs
    type: u32
  - name: retirements
    type: u32
  - name: recoveries
    type: u32
  - name: powerCycles
    type: u32
  - name: portRetries
    type: u32
  - name: scrubPeriod
    type: f32
    unit: s
  - name: junctionTemperature
    type: f32
    unit: degC
  - name: auxCurrent
    type: f32
    unit: A
  - name: countRate
    type: f32
    unit: /s
  - name: maskedStrips
    type: u64
    flags: []
  - name: stripCounts
    type: u32
    count: 64
  - name: strikeMap
    type: u24
    count: 256
  - type: spare
    length: rest
