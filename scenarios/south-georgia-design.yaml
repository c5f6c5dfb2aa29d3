# Which tagging programme would make Chapman's estimate right at South Georgia?
#
# The closed boxes, the cap and the prices are made up, to show the keys. docs/designing.md explains each.
name: A tagging programme for South Georgia
scenario: south-georgia.yaml
replicates: 80

estimator: chapman # or: --estimator integrated
years: [2010, 2014]
target: { rmse: 0.05 } # or a budget, or both

closed_boxes: [1, 2, 3]
max_tags_per_box: 600
max_tagged_share: 0.2 # the default
research_share: 0.1 # set only if they earn their price

prices: { tag: 25, thousand_hooks: 40 }

cases:
  - { name: fish move half as far, movement.distance_multiplier: 0.5 }
  - { name: fish move twice as far, movement.distance_multiplier: 2 }
  - { name: same grounds but denser boxes favoured, fishing.follows_fish: 1 }
  - name: hooks spread over the whole stock
    fishing.effort: { thousand_hooks: 15415, spread: density }
    fishing.pattern_year: null
optimise: scenario # or: worst_case
