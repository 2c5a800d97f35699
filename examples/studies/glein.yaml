# Glein et al. (2015): a receiver of three modules in GEO, under several arrangements of replicas and voters.
# The totals are the paper's. Their split among modules, and the voter, are inferred from its Table III.
version: 1
method: glein
name: Receiver on a space-grade and a commercial FPGA
designs:
  - device: virtex-5qv
    modules:
      - { name: demodulator, bits: 1904090, flipFlops: 5158, dsps: 69 }
      - { name: deinterleaver, bits: 63792, flipFlops: 360, brams: 17 }
      - { name: decoder, bits: 4240201, flipFlops: 7625, brams: 81 }
    voter: { bits: 16055, flipFlops: 9 }
    arrangements: [1x0-1x0-1x0, 3x0-3x0-3x1, 3x1-3x1-3x1, 3x3-3x3-3x0]
  - device: kintex-7-325t
    modules:
      - { name: demodulator, bits: 1453476, flipFlops: 5516, dsps: 33 }
      - { name: deinterleaver, bits: 48695, flipFlops: 385, brams: 17 }
      - { name: decoder, bits: 3236734, flipFlops: 8153, brams: 80.5 }
    voter: { bits: 9477 }
    arrangements: [1x0-1x0-1x0, 3x0-3x0-3x1, 3x1-3x1-3x1, 3x3-3x3-3x0, 4x3-3x4-4x0, 6x5-5x4-4x0]
errorTimes: { bits: 60 s, flipFlops: 60 s, brams: 60 s, dsps: 2.7 us } # bits: the scrub period
wordBits: 16
quorum: 2 # 2-of-4, 2-of-5 and 2-of-6; leave it out for strict majorities
mission: 15 years
particleEvents: 1 /year
