# Agnew et al. (2006), Table 2, case 1.
# 100 tags a box mix for 200 years, and effort is in proportion to the fish in each box.
# `reproduce` runs this file twice: with `recapture: expected` for method A, and with `redraw: fishing` for method B.
name: 'Agnew Table 2, case 1: mixed tags, effort follows the fish'
seed: 1
replicates: 1000
years: [2003, 2004]
area:
  boxes: ../south-georgia/boxes.csv
  junctions: [[1, 18], [23, 77]]
population:
  model: static
  natural_mortality: 0
movement:
  model: lognormal
tagging:
  releases: { total: 7700, spread: even, years: [2003, 2003] }
  mixing_years: 200
fishing:
  effort: { thousand_hooks: 15414.6, spread: density } # the total of 2004
  years: [2004, 2004]
recapture: sampled
estimators:
  - { method: petersen, interval: normal }
