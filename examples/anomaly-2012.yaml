# Montana State's HASP 2012 payload (Hogan 2014). Twice a large sensor pulse sagged its supply: the
# controller sent up to 8,000 bytes of garbage and froze until the ground cycled its power. The times are
# assumed. Try --set watchdog=true to see what a watchdog would have saved.
name: The HASP 2012 anomaly
duration: 10 h
device: virtex-6-lx75t
tiles: { count: 16 }
scrubber: { kind: none }
watchdog: false
sensor: {}
environment:
  upsetRate: 2 /day
timeline:
  - { at: 185 min, inject: brown-out, bytes: 8000 }
  - { at: 205 min, command: power-cycle }
  - { at: 400 min, inject: brown-out, bytes: 5000 }
  - { at: 415 min, command: power-cycle }
