# Agnew et al. (2006), Table 1, case 7.
# Three boxes have twice the area, fish and tags. Effort stays even.
name: 'Agnew Table 1, case 7: tags follow the fish'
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
  effort: { thousand_hooks: 7700, spread: even }
  years: [2004, 2004]
recapture: expected
estimators: [petersen]
