# The beam test of April 2013 (Hogan 2014): a chopped beam passes a small aperture that visits the middle of
# each of the nine tiles. The beam upsets nothing, but every struck active tile is swapped out and repaired.
name: The cyclotron test
device: virtex-6-lx75t
tiles: { count: 9 }
sensor: { response: swap }
environment:
  beam:
    flux: 1000 /cm2/s
    chopper: { period: 1 s, open: 100 ms }
    aperture:
      width: 2
      height: 2
      dwell: 1 min
      positions:
        - { column: 2, row: 2 }
        - { column: 7, row: 2 }
        - { column: 12, row: 2 }
        - { column: 2, row: 7 }
        - { column: 7, row: 7 }
        - { column: 12, row: 7 }
        - { column: 2, row: 12 }
        - { column: 7, row: 12 }
        - { column: 12, row: 12 }
