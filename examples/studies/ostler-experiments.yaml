# The two experiments of Ostler et al. (2009), run on the simulated computer and checked against `mttf`.
version: 1
method: ostler-experiments
name: Fault injection and beam test of 3 + 6 tiles
scenario: first-mission # a scenario file, or an example's name
upsetRate: 19470 /day # the ISS orbit at its peak
seed: 1
injection:
  upsets: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 20, 40, 60, 80, 100]
  trials: 100000
beam:
  upsetsPerCycle: 2
  cycles: 50000
