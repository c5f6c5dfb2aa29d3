# The static model of Agnew et al. (2006): tags move among 77 boxes whose fish stay fixed. It has no ages or lengths.
#
# The boxes, the movement and the effort of 2004 are from the paper's Appendix 1. The releases are ours.
name: South Georgia, even tagging, 2004 effort
seed: 1
replicates: 1000
years: [2000, 2004]

area:
  boxes: south-georgia/boxes.csv
  junctions: [[1, 18], [23, 77]]

population:
  model: static
  catchability: 0.1
  natural_mortality: 0.13

movement:
  model: lognormal

tagging:
  releases: { total: 3850, spread: even, years: [2000, 2003] } # 50 a box

fishing:
  effort: south-georgia/effort-2004.csv
  pattern_year: 2004
  years: [2003, 2004]

recapture: sampled

estimators: [petersen, chapman]
