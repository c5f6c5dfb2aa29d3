# Agnew et al. (2006), Table 2, case 5.
# The releases by box are unpublished. Our stand-in is 1,000 tags a year, placed like the tonnes caught in 2004, with no
# fishing until the last year. The effort of 2003 is unpublished too, so that of 2004 stands in.
# `reproduce` runs this file twice: with `recapture: expected` for method A, and with `redraw: fishing` for method B.
name: 'Agnew Table 2, case 5: stand-in releases and 2003 effort'
seed: 1
replicates: 1000
years: [2000, 2003]
area:
  boxes: ../south-georgia/boxes.csv
  junctions: [[1, 18], [23, 77]]
population:
  model: static
  natural_mortality: 0.13 # a stand-in
movement:
  model: lognormal
tagging:
  releases: { total: 1000, weights: tonnes-caught-2004.csv, years: [2000, 2002] } # a stand-in
fishing:
  effort: ../south-georgia/effort-2004.csv
  pattern_year: 2004 # a stand-in
  years: [2003, 2003]
recapture: sampled
estimators:
  - { method: petersen, interval: normal }
