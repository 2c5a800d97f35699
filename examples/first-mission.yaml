# Hogan's reference computer, 3 + 6 tiles on a Virtex-6, in the orbit of the ISS.
name: Virtex-6 in the ISS orbit at solar minimum
duration: 7 days
device: virtex-6-lx75t
tiles: { count: 9, swap: 1 ms, repair: 100 ms }
voter: { essential: 0.34 % }
scrubber: { kind: readback, period: 1 s }
environment:
  preset: { orbit: iss, condition: solar-min }
