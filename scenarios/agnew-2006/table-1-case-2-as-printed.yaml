# Agnew et al. (2006), Table 1, case 2.
# As the table prints it: the three boxes that are fished are the three with no tags, so none comes back.
name: 'Agnew Table 1, case 2: as printed'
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
  releases: table-1-case-2-as-printed.csv
fishing:
  effort: table-1-case-2-as-printed.csv
  pattern_year: 2003
  years: [2004, 2004]
recapture: expected
estimators: [petersen]
