# Agnew et al. (2006), Table 1, case 2.
# As the text describes it: the tags are even, and only three boxes are fished.
name: 'Agnew Table 1, case 2: even tags, effort in three boxes'
replicates: 1 # with no movement and expected recaptures, nothing is random
years: [2003, 2004]
area:
  boxes: equal-boxes.csv
population:
  model: static
  natural_mortality: 0
movement:
  model: none
tagging:
  releases: { total: 7700, spread: even, years: [2003, 2003] }
fishing:
  effort: { thousand_hooks: 300, boxes: [38, 39, 40] }
  years: [2004, 2004]
recapture: expected
estimators: [petersen]
