# Agnew et al. (2006), Table 2, case 4.
# The releases by box are unpublished. Our stand-in is 1,000 tags a year, placed like the tonnes caught in 2004, with no
# fishing until the last year.
# `reproduce` runs this file twice: with `recapture: expected` for method A, and with `redraw: fishing` for method B.
name: 'Agnew Table 2, case 4: stand-in releases, 2004 effort'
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
  effort: ../south-georgia/effort-2004.csv
  years: [2004, 2004]
recapture: sampled
estimators:
  - { method: petersen, interval: normal }
