# A week in the orbit of the ISS, over the built-in South Atlantic Anomaly. The computer runs one tile
# outside the anomaly, and a triad inside it. Compare with --set mode=auto,radiation-tolerant,low-power.
name: Kintex-7, a week in the ISS orbit
duration: 7 days
device: kintex-7-325t
mode: auto
auto: { quietMode: low-power, dwell: 2 min }
sensor: { high: 5 /cm2/s, low: 2 /cm2/s }
telemetry: { period: 1 min }
environment:
  trapped: { altitude: 420 km, inclination: 51.6 deg, start: 2024-05-07T00:00:00Z }
