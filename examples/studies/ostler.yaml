# Ostler et al. (2009): MTTF of a scrubbed design, from its chance of failing with i upsets in a cycle.
version: 1
method: ostler
name: SSRA with TMR on a Virtex-4
scrubPeriod: 15 ms
# Fitted to the paper's Table III, which does not print them.
failureGivenUpsets: { 1: 7.0e-7, 2: 6.0e-3 }
# Or give your fault-injection counts instead, in a table like this one:
# counts: injection-counts.csv
device: virtex-4-sx55
orbits:
  - geo
  - gps
  - molniya
  - polar
  - leo
  # - { name: mine, solar-max: 2 /day, worst-week: 900 /day, worst-day: 4000 /day, peak: 0.2 /s }
particleEvents: 7 /year
mission: 11 years
