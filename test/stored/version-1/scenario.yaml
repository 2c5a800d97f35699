version: 1
name: stored by version 1
duration: 1 min
timeline:
  - { at: 10 s, inject: upset, tile: 1 }
