# Agnew et al. (2006), Table 1, case 6.
# Three boxes have twice the area, and so twice the fish. Tags and effort stay even.
name: 'Agnew Table 1, case 6: uneven fish, even tags and effort'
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
  releases: { total: 7700, spread: even, years: [2003, 2003] }
fishing:
  effort: { thousand_hooks: 7700, spread: even }
  years: [2004, 2004]
recapture: expected
estimators: [petersen]
