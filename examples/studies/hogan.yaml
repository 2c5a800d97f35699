# Hogan (2014): what spares, repair and the voter do for a triad of tiles.
version: 1
method: hogan
name: TMR with spares
swap: 1 ms
repair: 100 ms
mission: 15 years
spares: [1, 2, 3, 6]
# Essential upsets in one tile: the ISS orbit at solar minimum and at its peak, then two beam rates.
faultRates: [2.77e-6 /s, 3.435e-3 /s, 0.1 /s, 1 /s]
curveFaultRate: 1 /s
voter:
  essential: 0.34 %
  tileEssential: 1.5244 % # 13.72 % in nine tiles
  spares: 6
  scrubPeriod: 1 s
  condition: peak
processNodes: [28 nm]
# Your own scenario file, or an example's name: what limits it, and how many spares are worth having?
scenario: first-mission
