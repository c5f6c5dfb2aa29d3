# Agnew et al. (2006), Table 2, case 3.
# The releases by box are unpublished. Our stand-in is 1,000 tags a year, placed like the tonnes caught in 2004, with no
# fishing until the last year.
# `reproduce` runs this file twice: with `recapture: expected` for method A, and with `redraw: fishing` for method B.
name: 'Agnew Table 2, case 3: stand-in releases, effort follows the fish'
seed: 1
replicates: 1000
years: [2000, 2004]
area:
  boxes: ../south-georgia/boxes.csv
  junctions: [[1, 18], [23, 77]]
population:
  model: static
  natural_mortality: 0.13 # a stand-in
movement:
  model: lognormal
tagging:
  releases: { total: 1000, weights: tonnes-caught-2004.csv, years: [2000, 2003] } # a stand-in
fishing:
  effort: { thousand_hooks: 15414.6, spread: density } # the total of 2004
  years: [2004, 2004]
recapture: sampled
estimators:
  - { method: petersen, interval: normal }
