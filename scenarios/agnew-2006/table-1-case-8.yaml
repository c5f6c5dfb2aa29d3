# Agnew et al. (2006), Table 1, case 8.
# Three boxes have twice the area, fish, tags and effort.
name: 'Agnew Table 1, case 8: tags and effort follow the fish'
replicates: 1 # with no movement and expected recaptures, nothing is random
years: [2003, 2004]
area:
  boxes: unequal-boxes.csv
population:
  model: static
  natural_mortality: 0
movement:
  model: none
tagging:
  releases: { total: 8000, spread: density, years: [2003, 2003] }
fishing:
  effort: { thousand_hooks: 8000, spread: density }
  years: [2004, 2004]
recapture: expected
estimators: [petersen]
