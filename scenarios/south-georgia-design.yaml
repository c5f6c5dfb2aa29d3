# Which tagging programme would make Chapman's estimate right at South Georgia?
#
# The closed boxes, the cap and the prices are made up, to show the keys. docs/designing.md explains each.
name: A tagging programme for South Georgia
scenario: south-georgia.yaml
replicates: 80

estimator: chapman # or: --estimator integrated
years: [2010, 2014]
target: { rmse: 0.05 }

closed_boxes: [1, 2, 3]
max_tags_per_box: 600
research_share: 0.1

prices: { tag: 25, thousand_hooks: 40 }

cases:
  - { name: half the movement, movement.distance_multiplier: 0.5 }
  - { name: double the movement, movement.distance_multiplier: 2 }
  - { name: effort follows the fish, fishing.follows_fish: 1 }
  - { name: effort by density, fishing.effort: { thousand_hooks: 15415, spread: density }, fishing.pattern_year: null }
optimise: scenario # or: worst_case
