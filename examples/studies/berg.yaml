# Berg et al.: reliability against fluence. The paper tabulates no measurements, so every number here and
# in beam-template.csv is a placeholder. Replace them with your own.
version: 1
method: berg
name: TMR schemes in the fluence domain (placeholder numbers, not measurements)
fluence: 1000 /cm2 # what the design must survive
beam: { file: beam-template.csv, unmitigated: design A }
design: # cross-sections before mitigation, at one LET
  configuration: 1e-4 cm2
  flipFlops: 1e-6 cm2
  shared: 1e-6 cm2
  voter: 5e-8 cm2 # of one window
  windows: 200
  partial: 50 %
  flux: 1000 /cm2/s
  scrubPeriod: 1 s
  recovery: 100 ms
