name: My fishery
seed: 1 # the same seed gives the same results
replicates: 1000
years: [2018, 2024] # first and last

area:
  # One row a box, in order along the depth contour: each borders the next. width_km is its length along the contour.
  # A box holds area_km2 × CPUE / (catchability × mean_weight_t) fish. Weights are in tonnes: 7 kg is 0.007.
  boxes: boxes.csv
  junctions: [[1, 12]] # further links; this one closes the ring

population:
  model: static # `isobath init --model age_structured` adds ages, lengths and depletion
  catchability: 0.1 # 1,000 hooks on 1 km² would catch this share of its fish
  natural_mortality: 0.13 # a year, of tagged fish

movement:
  model: lognormal # or none, mixed (perfectly, every year) or matrix
  cv: 0.656 # the standard deviation of log distance, over its mean; this is South Georgia's
  # Fish move less where they are dense. When your boxes change, paste a new rule from `isobath calibrate`.
  density_rule: { intercept: 2.888, slope: 0.0001862 }

fishing:
  effort: effort.csv # a year and box with no row count as zero
  pattern_year: 2024 # that year's rows serve for every year; remove this if the table has them all
  # catch_t: 300 # scale the effort to this catch; or name a table with the columns year and catch_t

tagging:
  # A rule, or a table with the columns year, box and tags. For tags spread regardless of the fishing, try
  # { total: 800, spread: density }. The spread may also be even, area or catch.
  releases: { per_tonne: 3, years: [2018, 2024] }
  tagging_mortality: 0.1 # the share that die of being tagged
  tag_loss: 0.0064 # a year
  detection: 1 # the share of recaptured tags that are reported
  max_years_at_liberty: 6 # later recaptures are not used

# Each is told the true rates. Give it another to see what that mistake would cost.
estimators:
  - petersen
  - chapman
  # - { method: chapman, label: chapman_low_m, natural_mortality: 0.1 }
