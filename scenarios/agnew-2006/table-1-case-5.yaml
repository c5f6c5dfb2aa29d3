# Agnew et al. (2006), Table 1, case 5.
# Three boxes get most of the tags, and three others get most of the effort.
name: 'Agnew Table 1, case 5: effort away from the tags'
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
  releases: table-1-case-5.csv
fishing:
  effort: table-1-case-5.csv
  pattern_year: 2003
  years: [2004, 2004]
recapture: expected
estimators: [petersen]
