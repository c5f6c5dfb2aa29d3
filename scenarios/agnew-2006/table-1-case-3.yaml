# Agnew et al. (2006), Table 1, case 3.
# As the text describes it: only three boxes get tags, and the effort is even.
name: 'Agnew Table 1, case 3: tags in three boxes, even effort'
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
  releases: { total: 300, boxes: [38, 39, 40], years: [2003, 2003] }
fishing:
  effort: { thousand_hooks: 7700, spread: even }
  years: [2004, 2004]
recapture: expected
estimators: [petersen]
