# The mission of Glein et al. (2015), with one reference particle event a year. Their Kintex-7 rates
# count heavy ions only; they double them to allow for protons.
name: Kintex-7, 15 years in GEO
duration: 15 years
device: kintex-7-325t
scrubber: { kind: readback, period: 1 s }
environment:
  preset: { orbit: geo, condition: solar-cycle, particleEvents: 1 /year }
